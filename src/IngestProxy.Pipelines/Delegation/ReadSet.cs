using System.Collections.Frozen;
using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Delegation;

/// <summary>
/// The fields that some steps may read. It errs towards "may": only what is provably unread is left out of a call.
/// </summary>
internal sealed partial class ReadSet
{
    private const string WholeDocument = "";

    // Processors that touch no field but those that their options name.
    // csharpier-ignore
    private static readonly FrozenSet<string> ProcessorsThatNameTheirFields = FrozenSet.Create(
        "append", "bytes", "circle", "convert", "copy", "csv", "date", "date_index_name", "dissect", "drop", "enrich",
        "fail", "foreach", "geo_grid", "geoip", "grok", "gsub", "html_strip", "ip_location", "join", "json", "kv",
        "lowercase", "redact", "registered_domain", "remove", "rename", "reroute", "set", "set_security_user", "sort",
        "split", "terminate", "trim", "uppercase", "uri_parts", "urldecode", "user_agent"
    );

    // Each path ends with a dot, except WholeDocument.
    private readonly HashSet<string> _paths = [];

    public ReadSet(IEnumerable<StepDefinition> steps)
    {
        foreach (var step in steps.SelectMany(step => step.Flatten()))
        {
            AddStep(step);
        }
    }

    /// <summary>Whether the <c>_ingest</c> values matter to any of the steps.</summary>
    public bool MentionsIngest { get; private set; }

    /// <summary>Whether a step may read the value at this path, or any part of it.</summary>
    /// <param name="path">Keys with a dot after each. It does not lead into a list.</param>
    public bool MayRead(string path) =>
        _paths.Any(read =>
            path.StartsWith(read, StringComparison.Ordinal) || read.StartsWith(path, StringComparison.Ordinal)
        );

    private void AddStep(StepDefinition step)
    {
        if (step["if"] is { } condition)
        {
            AddScript(condition);
        }

        // A handler that has run leaves no _ingest.on_failure_* values, not even those of an enclosing handler.
        MentionsIngest |= step.OnFailure.Count > 0;
        var options = step.WithoutCommonOptions().Body;
        if (RemovalScript.Parse(step) is not null)
        {
            return; // To remove a field is not to read it.
        }

        if (step.Type == "script")
        {
            AddScript(options);
        }
        else if (!ProcessorsThatNameTheirFields.Contains(step.Type))
        {
            _paths.Add(WholeDocument);
        }
        else if (step.Type == "foreach")
        {
            AddOptions(step["field"] ?? options, step.Type);
        }
        else
        {
            AddOptions(options, step.Type);
        }

        // A reroute fills in the parts of its target that it is not given from these fields.
        if (step.Type == "reroute")
        {
            _paths.UnionWith(["data_stream.", "event.dataset."]);
        }

        MentionsIngest |=
            step.Type is "pipeline" or "foreach" || step.Body.ToString().Contains("_ingest", StringComparison.Ordinal);
    }

    // Any string may be a field's name, and any variable in a template is one. A name that is itself a template could
    // name any field. The fields that a "remove" step names are not read.
    private void AddOptions(Value options, string type)
    {
        foreach (var (option, value) in options as MapValue ?? new MapValue { ["field"] = options })
        {
            foreach (var text in value.Strings())
            {
                var variables = Template.AnyVariable().Matches(text);
                foreach (Match variable in variables)
                {
                    AddPath(variable.Groups[1].Value);
                }

                if (variables.Count == 0 && type != "remove")
                {
                    AddPath(text);
                }

                var isTemplate = text.Contains("{{", StringComparison.Ordinal);
                if (isTemplate && (variables.Count == 0 || !NamesNoField(type, option, text)))
                {
                    _paths.Add(WholeDocument);
                    MentionsIngest = true;
                }
            }
        }
    }

    // Whether a template has only simple variables, and its result is used as text and never as the name of a field.
    private static bool NamesNoField(string type, string option, string template) =>
        (option is "value" or "message" || type is "reroute" or "date_index_name")
        && !Template.AnyVariable().Replace(template, "").Contains("{{", StringComparison.Ordinal);

    private void AddPath(string path)
    {
        const string SourcePrefix = "_source.";
        if (path.Length == 0)
        {
            return;
        }

        // The cluster ignores dots at the end of a path.
        path = path.TrimEnd('.') + ".";
        _paths.Add(path);
        if (path.StartsWith(SourcePrefix, StringComparison.Ordinal))
        {
            _paths.Add(path[SourcePrefix.Length..]);
        }
    }

    // A script reaches its document only through ctx and the field API.
    private void AddScript(Value script)
    {
        var options = script as MapValue;
        var source = (options is null ? script : options["source"])?.AsText();
        var isPainless = options?["lang"]?.AsText() is null or "painless";
        if (source is null || !isPainless || FieldApi().IsMatch(source))
        {
            _paths.Add(WholeDocument);
            return;
        }

        // A test for null or for a key reads nothing: it gives the same answer for a value and for its placeholder.
        foreach (var use in ContextUse().Matches(source).Where(use => !use.Groups["test"].Success))
        {
            _paths.Add(string.Concat(use.Groups["key"].Captures.Select(key => key.Value + ".")));
        }
    }

    // In both patterns, a name before a comment counts as a call, since the comment may hide a parenthesis.
    [GeneratedRegex(@"(?:\$|\bfield)\s*(?:\(|/[/*])")]
    private static partial Regex FieldApi();

    [GeneratedRegex(
        """
            \bctx\b
            (?: \??\.(?<key>[A-Za-z_]\w*)\b(?!\s*(?:\(|/[/*])) | \['(?<key>[^'\\]*)'\] | \["(?<key>[^"\\]*)"\] )*
            (?: (?<test>(?<!\bctx)\s*[!=]=\s*null\b | \??\.containsKey\()
              | \??\.(?:get|put|remove)\(\s*(?:'(?<key>[^'\\]*)'|"(?<key>[^"\\]*)")\s*[,)] )?
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ContextUse();
}
