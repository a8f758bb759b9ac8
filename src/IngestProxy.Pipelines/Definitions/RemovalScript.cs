using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Definitions;

/// <summary>
/// Recognises a <c>script</c> step that does nothing but remove fields with literal names, such as
/// <c>ctx.remove('data'); ctx.file.remove('bytes')</c>. The proxy treats it as it treats a <c>remove</c> step.
/// </summary>
internal static partial class RemovalScript
{
    // Painless refuses a longer script by default.
    private const int MaxLength = 65_535;

    /// <returns>For each removal in order, the keys from <c>ctx</c> to the field. Null for any other step.</returns>
    public static IReadOnlyList<string[]>? Parse(StepDefinition step)
    {
        if (step.Type != "script")
        {
            return null;
        }

        var source = SourceOf(step.WithoutCommonOptions().Body);
        if (source is null || source.Length > MaxLength)
        {
            return null;
        }

        // Each match starts where the one before it has ended.
        var statements = Statement().Matches(source);
        var isWholeScript = statements.Count > 0 && statements[^1].Index + statements[^1].Length == source.Length;
        if (!isWholeScript)
        {
            return null;
        }

        return [.. statements.Select(statement => statement.Groups["key"].Captures.Select(key => key.Value).ToArray())];
    }

    private static string? SourceOf(Value script)
    {
        if (script is not MapValue options)
        {
            return script.AsText();
        }

        var isPainless = options["lang"] is null || options["lang"]!.AsText() == "painless";
        var hasOtherOptions = options.Keys.Any(option => option is not ("source" or "lang"));
        return isPainless && !hasOtherOptions ? options["source"]?.AsText() : null;
    }

    // On a map, ".empty" is a call of isEmpty, and not a key.
    [GeneratedRegex(
        """
            \G \s* ctx \s*
            (?: \??\. \s* (?!empty\b)(?<key>[A-Za-z_][A-Za-z0-9_]*) \s*
              | \[ \s* (?: '(?<key>[^'\\]*)' | "(?<key>[^"\\]*)" ) \s* \] \s* )*
            \??\. \s* remove \s* \( \s* (?: '(?<key>[^'\\]*)' | "(?<key>[^"\\]*)" ) \s* \) \s* (?: ; \s* | \z )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Statement();
}
