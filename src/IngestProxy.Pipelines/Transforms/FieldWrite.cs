using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>A value that a transform has made, and the field that gets it.</summary>
/// <param name="Field">The field.</param>
/// <param name="Value">The value.</param>
/// <param name="IsInSource">Whether the field is in the source, even if its name is that of a metadata field.</param>
internal readonly record struct FieldWrite(FieldPath Field, Value Value, bool IsInSource = false)
{
    public void ApplyTo(IngestDocument document)
    {
        if (IsInSource)
        {
            FieldAccess.Set(document.Source, Field, Value);
        }
        else
        {
            document.Set(Field, Value);
        }
    }
}
