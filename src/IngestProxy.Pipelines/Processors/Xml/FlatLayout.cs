using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>
/// Writes one field for each attribute and text, named by its numbered path, as in <c>bin-sku2@n</c>.
/// </summary>
internal sealed class FlatLayout : IXmlLayout
{
    private readonly FieldPath? _target;
    private readonly FlatRules _rules;
    private readonly List<TimedRegex> _exclude;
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
            MaxXmlChars: options.MaxXmlChars
        );
    }

    public static IReadOnlyList<string> ExclusiveOptions { get; } =
    ["exclude", "path_separator", "attribute_separator", "node_separator", "merge_cdata", "include_comments"];

    public XmlDialect? Dialect => XmlDialect.PlainWithDoctype;

    public IEnumerable<FieldWrite> Arrange(XmlItem tree, Trial? trial)
    {
        var values = FlatKeys.Collect(tree, _rules, trial);
        var clock = new ExpressionClock(_timeout, trial);
        var keys = values.Keys.Where(key => !IsExcluded(key, clock)).Order(StringComparer.Ordinal).ToList();
        if (_target is null || keys.Count == 0)
        {
            return keys.Select(key => new FieldWrite(FieldPath.WithoutPrefix(key), values[key], IsInSource: true));
        }

        var fields = new MapValue();
        foreach (var key in keys)
        {
            FieldAccess.Set(fields, FieldPath.WithoutPrefix(key), values[key]);
        }

        return [new FieldWrite(_target, fields)];
    }

    private static string? Separator(ProcessorConfig config, string option)
    {
        var separator = config.OptionalString(option);
        return separator is "" ? throw config.Error(option, "must not be empty") : separator;
    }

    private TimedRegex Compile(Value pattern, ProcessorConfig config)
    {
        try
        {
            var translated = new JavaPattern(pattern.AsText() ?? throw new FormatException());
            return new TimedRegex(translated, _timeout, whole: true);
        }
        catch (FormatException)
        {
            throw config.Error("exclude", $"invalid regular expression [{pattern.AsText() ?? pattern.ToString()}]");
        }
    }

    private bool IsExcluded(string key, ExpressionClock clock)
    {
        if (_exclude.Count == 0)
        {
            return false;
        }

        try
        {
            return _exclude.Exists(pattern => pattern.For(clock).IsMatch(key));
        }
        catch (RegexMatchTimeoutException)
        {
            throw clock.Expired();
        }
    }
}
