using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Writes one field for each attribute and text, named by its numbered path, as in <c>bin-sku2@n</c>.</summary>
internal sealed class FlatLayout : IXmlLayout
{
    private readonly FieldPath? _target;
    private readonly FlatRules _rules;
    private readonly List<Regex> _exclude;
    private readonly TimeSpan _timeout;

    public FlatLayout(ProcessorConfig config, FieldPath? target, bool removeEmpty, PipelineOptions options)
    {
        _target = target;
        _timeout = options.ExpressionTimeout;
        _exclude = [.. (config.OptionalList("exclude") ?? []).Select(pattern => Compile(pattern, config))];
        _rules = new FlatRules(
            PathSeparator: Separator(config, "path_separator") ?? "-",
            AttributeSeparator: Separator(config, "attribute_separator") ?? "@",
            NodeSeparator: Separator(config, "node_separator") ?? "#",
            MergeCData: config.Flag("merge_cdata"),
            IncludeComments: config.OptionalBoolean("include_comments") ?? true,
            RemoveEmpty: removeEmpty,
            MaxXmlChars: options.MaxXmlChars);
    }

    public static IReadOnlyList<string> OwnOptions { get; } =
        ["exclude", "path_separator", "attribute_separator", "node_separator", "merge_cdata", "include_comments"];

    public XmlDialect? Dialect => XmlDialect.PlainWithDoctype;

    public void Write(XmlItem tree, IngestDocument document)
    {
        var values = FlatKeys.Collect(tree, _rules);
        var clock = new ExpressionClock(_timeout);
        var keys = values.Keys.Where(key => !IsExcluded(key, clock)).Order(StringComparer.Ordinal).ToList();
        var fields = _target is null ? document.Source : new MapValue();
        foreach (var key in keys) FieldAccess.Set(fields, FieldPath.WithoutPrefix(key), values[key]);
        if (_target is not null && keys.Count > 0) document.Set(_target, fields);
    }

    private static string? Separator(ProcessorConfig config, string option) =>
        config.OptionalString(option) is var separator && separator is "" ? throw config.Error(option, "must not be empty") : separator;

    private Regex Compile(Value pattern, ProcessorConfig config)
    {
        try
        {
            return new JavaPattern(pattern.AsText() ?? throw new FormatException()).ToRegex(_timeout, whole: true);
        }
        catch (FormatException)
        {
            throw config.Error("exclude", $"invalid regular expression [{pattern.AsText() ?? pattern.ToString()}]");
        }
    }

    private bool IsExcluded(string key, ExpressionClock clock)
    {
        if (_exclude.Count == 0) return false;
        clock.ThrowIfExpired();
        try
        {
            return _exclude.Exists(pattern => pattern.IsMatch(key));
        }
        catch (RegexMatchTimeoutException)
        {
            throw clock.Expired();
        }
    }
}
