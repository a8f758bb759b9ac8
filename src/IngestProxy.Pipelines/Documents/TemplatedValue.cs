using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>A step's <c>value</c>, in which every string and every key may be a template.</summary>
internal sealed class TemplatedValue(Value value, bool escape)
{
    private readonly Func<IngestDocument, Value> _make = Compile(value, escape);

    /// <summary>Whether the whole value is one template.</summary>
    public bool IsTemplate { get; } = value is TextValue text && Template.IsTemplate(text.Text);

    /// <summary>
    /// Makes a new value for the document, which later steps may change without affecting other documents.
    /// </summary>
    public Value For(IngestDocument document) => _make(document);

    private static Func<IngestDocument, Value> Compile(Value value, bool escape)
    {
        switch (value)
        {
            case TextValue text when Template.IsTemplate(text.Text):
                var template = new Template(text.Text, escape);
                return document => template.Render(document);
            case ListValue list:
                var items = list.Select(item => Compile(item, escape)).ToList();
                return document => new ListValue(items.Select(item => item(document)));
            case MapValue map:
                var members = map.Select(member => (new Template(member.Key, escape), Compile(member.Value, escape)))
                    .ToList();
                return document =>
                {
                    var result = new MapValue();
                    foreach (var (key, member) in members)
                    {
                        result[key.Render(document)] = member(document);
                    }

                    return result;
                };
            default:
                return _ => value;
        }
    }
}
