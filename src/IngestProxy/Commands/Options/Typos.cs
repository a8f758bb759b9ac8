using System.CommandLine;
using System.CommandLine.Parsing;

namespace IngestProxy.Commands.Options;

/// <summary>Finds what a user meant. The parser cannot: it takes an unknown option for a file or a setting.</summary>
internal static class Typos
{
    /// <returns>
    /// A complaint about the first word that is nearly an option of the command; null if there is none.
    /// </returns>
    public static string? FindMistypedOption(ParseResult parsed)
    {
        if (parsed.Action is HelpWithExample)
        {
            return null;
        }

        var known = parsed
            .CommandResult.Command.Options.SelectMany(option => option.Aliases.Prepend(option.Name))
            .Where(name => name.StartsWith("--", StringComparison.Ordinal))
            .ToList();
        var values = parsed
            .CommandResult.Children.OfType<OptionResult>()
            .SelectMany(option => option.Tokens)
            .ToHashSet<object>(ReferenceEqualityComparer.Instance);
        var words = parsed
            .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && !values.Contains(token))
            .Select(token => token.Value);
        foreach (var word in words.Where(word => word is ['-', _, _, ..] && !Path.Exists(word)))
        {
            // A word with one dash may be meant as it is, as by "search".
            var name = word.Split('=')[0];
            var meant =
                name[1] == '-' ? Suggest(name, known)
                : known.Contains($"-{name}") ? Suggest($"-{name}", known)
                : "";
            var isSetting = name.Contains(':');
            if (!isSetting && meant.Length > 0)
            {
                return $"{name} is not an option.{meant}";
            }
        }

        return null;
    }

    /// <returns>A sentence with a space before it; empty if nothing is near.</returns>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        const int Longest = 40;
        const int ShortestStart = 5;
        if (word.Length > Longest)
        {
            return "";
        }

        word = word.ToLowerInvariant();
        var mostEdits = word.TrimStart('-').Length switch
        {
            < 5 => 1,
            < 10 => 2,
            _ => 3,
        };
        var nearest = known
            .Select(name => (Name: name, Edits: Edits(word, name)))
            .Where(other =>
                other.Edits <= mostEdits
                || (word.Length >= ShortestStart && other.Name.StartsWith(word, StringComparison.Ordinal))
            )
            .OrderBy(other => other.Edits)
            .Select(other => other.Name)
            .FirstOrDefault();
        return nearest is null ? "" : $" Did you mean {nearest}?";
    }

    // How many letters must be added, dropped, changed or swapped with their neighbour.
    private static int Edits(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var row = 0; row <= from.Length; row++)
        {
            for (var column = 0; column <= to.Length; column++)
            {
                edits[row, column] = row == 0 || column == 0 ? row + column : Fewest(row, column);
            }
        }

        return edits[from.Length, to.Length];

        int Fewest(int row, int column)
        {
            var changed = edits[row - 1, column - 1] + (from[row - 1] == to[column - 1] ? 0 : 1);
            var fewest = Math.Min(changed, Math.Min(edits[row - 1, column], edits[row, column - 1]) + 1);
            var isSwapped = row > 1 && column > 1 && from[row - 1] == to[column - 2] && from[row - 2] == to[column - 1];
            return isSwapped ? Math.Min(fewest, edits[row - 2, column - 2] + 1) : fewest;
        }
    }
}
