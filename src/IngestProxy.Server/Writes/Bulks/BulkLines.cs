using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>Writes the body of a bulk for the cluster.</summary>
internal static class BulkLines
{
    /// <param name="items">The items, in their order.</param>
    /// <param name="original">The bulk as it came. Neighbouring items that are unchanged stay one slice of it.</param>
    public static OutputBuffer Write(List<BulkItem> items, ReadOnlyMemory<byte> original)
    {
        var output = new OutputBuffer();
        var unchanged = ..0;
        foreach (var item in items)
        {
            if (item.Outcome is null && item.Lines.Start.Equals(unchanged.End))
            {
                unchanged = unchanged.Start..item.Lines.End;
                continue;
            }

            output.Append(original[unchanged]);
            unchanged = item.Outcome is null ? item.Lines : ..0;
            if (item.Outcome is Enriched enriched)
            {
                item.WriteTo(output, enriched);
            }
        }

        output.Append(original[unchanged]);
        return output;
    }
}
