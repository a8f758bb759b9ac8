using System.Text;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Simulations;

/// <summary>One entry of the <c>docs</c> of a simulated write.</summary>
internal sealed class SimulatedItem : WriteItem
{
    public required Value? Id { get; init; }

    public override Value? Parameter(string name) =>
        name switch
        {
            MetadataKeys.Index => Destination.Index,
            MetadataKeys.Id => Id,
            _ => null,
        };

    public override MapValue ReadMetadata() => WriteMetadata.Read(Parameter);

    public override bool HasOnlyParametersOfMerge() => false;

    /// <returns>Null if the entry is malformed, which the cluster is left to report.</returns>
    public static SimulatedItem? TryRead(Value entry, string? defaultIndex, string? pipeline)
    {
        if (entry is not MapValue fields || fields["_source"] is not MapValue { UnopenedJson: { } source })
        {
            return null;
        }

        if (fields[MetadataKeys.Id] is not (null or NullValue or TextValue))
        {
            return null;
        }

        var indexField = fields[MetadataKeys.Index];
        var index = indexField is null or NullValue ? defaultIndex : indexField.AsText();
        if (index is null)
        {
            return null;
        }

        var destination = new Destination(index, pipeline);
        return new SimulatedItem
        {
            Action = WriteAction.Index,
            Destination = destination,
            Source = source,
            Id = fields[MetadataKeys.Id],
        };
    }

    /// <summary>Writes the item's entry for the cluster, with the changes that its head has made.</summary>
    public void WriteTo(OutputBuffer output)
    {
        var names = new MapValue { [MetadataKeys.Index] = Destination.Index, [MetadataKeys.Id] = Id };
        var enriched = Outcome as Enriched;
        foreach (var change in enriched?.Changes ?? [])
        {
            if (change.Name is MetadataKeys.Index or MetadataKeys.Id)
            {
                names[change.Name] = change.Value;
            }
        }

        // The source is JSON already, so it is put behind the other members by hand.
        output.Write(Encoding.UTF8.GetBytes($"{names.ToString()[..^1]},\"_source\":"));
        if (enriched is null)
        {
            output.Append(Source);
        }
        else
        {
            output.Append(enriched.Source);
        }

        output.Write("}"u8);
    }
}
