namespace IngestProxy.Pipelines.Documents;

/// <summary>A field's name that may depend on the document.</summary>
internal sealed class TemplatedPath(string text)
{
    private readonly Template _template = new(text);
    private readonly FieldPath _constant = new(text);

    /// <summary>Whether the name may change when <paramref name="field"/> is removed.</summary>
    public bool MayDependOn(FieldPath field) => _template.Mentions(field.Parts[0]);

    public bool IsConstant => _template.IsConstant;

    public FieldPath For(IngestDocument document) =>
        _template.IsConstant ? _constant : new FieldPath(_template.Render(document));
}
