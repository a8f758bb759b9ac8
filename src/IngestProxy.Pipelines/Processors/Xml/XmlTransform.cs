using System.Xml;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>What <c>xml</c> does to a field's value: parses it, and lays it out.</summary>
internal sealed class XmlTransform : ITransform
{
    // Parsing this much takes a millisecond or two. For longer XML, the trip to a worker adds comparatively little.
    private const int MaxTrialChars = 32 << 10;

    // The parser's messages quote names, which can be of any length.
    private const int MaxMessageChars = 2000;

    private readonly FieldPath _field;
    private readonly int _maxDepth;

    public XmlTransform(ProcessorConfig config, PipelineOptions options)
    {
        _field = config.RequiredPath("field");
        _maxDepth = options.MaxXmlDepth;
        Input = new XmlInput(config, options);
        Layout = XmlLayouts.Create(config, _field, options);
    }

    public XmlInput Input { get; }

    public IXmlLayout Layout { get; }

    public bool MakesTrees => true;

    /// <summary>
    /// Allows a trial for short XML without a DTD, for which the parser and the nested layout take linear time and
    /// memory. The flat layout's keys and all expressions can take more, so they count their work against the trial.
    /// </summary>
    public Trial? PlanTrial(Value input)
    {
        // No character is spelled in less than a byte, so most XML need not be decoded for this.
        if (Layout is NestedLayout && Input.JsonOf(input) is { Length: <= MaxTrialChars } json)
        {
            return new Trial(json.Length);
        }

        var xml = Input.ReadIfShort(input, MaxTrialChars);
        return xml is null || Layout.Dialect!.Value.AppliesDoctypeIn(xml) ? null : new Trial(xml.Length);
    }

    public IEnumerable<FieldWrite> Apply(Value input, Trial? trial)
    {
        if (trial is not null && TryFastPath(input) is { } writes)
        {
            return writes;
        }

        return Parse(Input.Read(input)) is { } tree ? Layout.Arrange(tree, trial) : [];
    }

    private FieldWrite[]? TryFastPath(Value input) =>
        Layout is NestedLayout nested && Input.JsonOf(input) is { } json ? nested.TryArrangePlain(json.Span) : null;

    // Cuts out the middle, because a parser's message ends with the position of the error.
    private static string Shortened(string message) =>
        message.Length <= MaxMessageChars
            ? message
            : $"{message[..(MaxMessageChars / 2)]}…{message[^(MaxMessageChars / 2)..]}";

    private XmlItem? Parse(string xml)
    {
        var text = JavaText.Trim(xml);
        if (text.StartsWith('\uFEFF'))
        {
            text = JavaText.Trim(text[1..]);
        }

        try
        {
            return JavaText.IsBlank(text) ? null : XmlTreeReader.Read(text, Layout.Dialect!.Value, _maxDepth);
        }
        catch (XmlException fault)
        {
            var cause = new IngestException("xml_parse_exception", Shortened(fault.Message));
            throw IngestException.IllegalArgument($"field [{_field}] contains invalid XML", cause);
        }
    }
}
