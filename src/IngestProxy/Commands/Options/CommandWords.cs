using System.CommandLine;
using System.CommandLine.Parsing;

namespace IngestProxy.Commands.Options;

/// <summary>
/// Separates a command's settings from its true arguments. The parser takes every option that it does not know for an
/// argument.
/// </summary>
internal sealed record CommandWords(List<string> Arguments, List<string> Settings)
{
    public static CommandWords Of(ParseResult parsed, Argument<string[]> argument)
    {
        var literal = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        var all = parsed.GetValue(argument) ?? [];
        var words = new CommandWords([], []);
        for (var at = 0; at < all.Length; at++)
        {
            var word = all[at];
            var isSetting =
                at < all.Length - literal && word.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(word);
            (isSetting ? words.Settings : words.Arguments).Add(word);
            if (isSetting && !word.Contains('=') && at + 1 < all.Length)
            {
                words.Settings.Add(all[++at]);
            }
        }

        return words;
    }
}
