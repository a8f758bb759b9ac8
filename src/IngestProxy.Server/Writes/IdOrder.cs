using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>Keeps the items of one id in their order when some of them are redone.</summary>
internal static class IdOrder
{
    /// <param name="part">Items that the cluster has answered.</param>
    /// <param name="isWanted">Whether an item should be redone.</param>
    /// <param name="mayRepeatIds">False if every item is known to have an id of its own.</param>
    /// <returns>
    /// <c>Again</c> has the items to send again: the wanted ones, and the later items of their ids that changed nothing
    /// because they met the document too early. <c>Overtaken</c> has the wanted items that cannot be redone, because a
    /// later item may have written their id.
    /// </returns>
    public static (List<WriteItem> Again, List<WriteItem> Overtaken) Arrange(
        IReadOnlyList<WriteItem> part,
        Func<WriteItem, bool> isWanted,
        bool mayRepeatIds
    )
    {
        if (!mayRepeatIds)
        {
            return ([.. part.Where(isWanted)], []);
        }

        var wantedIds = part.Where(isWanted).Select(item => item.IdHash).ToHashSet();
        var candidates = part.Where(item => item.Answer is not null && wantedIds.Contains(item.IdHash)).ToList();

        var overtaken = FindOvertaken(candidates, isWanted);
        var again = FindItemsToResend(candidates.Where(item => !overtaken.Contains(item)), isWanted);
        return (again, [.. overtaken]);
    }

    public static IngestException OvertakenError() =>
        ProxyException
            .Overloaded("its pipeline or mapping changed during the bulk, and a later item has already written this id")
            .ToIngestException();

    private static HashSet<WriteItem> FindOvertaken(List<WriteItem> candidates, Func<WriteItem, bool> isWanted)
    {
        HashSet<WriteItem> overtaken = [];
        HashSet<(string Index, string Id)> writtenLater = [];
        foreach (var item in Enumerable.Reverse(candidates))
        {
            var names = NamesOf(item);
            if (!isWanted(item) && !item.Answer!.ChangedNothing)
            {
                writtenLater.UnionWith(names);
            }
            else if (isWanted(item) && writtenLater.Overlaps(names))
            {
                overtaken.Add(item);
            }
        }

        return overtaken;
    }

    private static List<WriteItem> FindItemsToResend(IEnumerable<WriteItem> candidates, Func<WriteItem, bool> isWanted)
    {
        List<WriteItem> again = [];
        HashSet<(string Index, string Id)> redoneEarlier = [];
        foreach (var item in candidates)
        {
            var names = NamesOf(item);
            if (isWanted(item))
            {
                redoneEarlier.UnionWith(names);
            }

            var dependsOnRedoneItem = !isWanted(item) && redoneEarlier.Overlaps(names) && item.Answer!.ChangedNothing;
            if (isWanted(item) || dependsOnRedoneItem)
            {
                again.Add(item);
            }
        }

        return again;
    }

    // A refusal names the index as the item did, and a success names the index behind an alias.
    private static (string Index, string Id)[] NamesOf(WriteItem item)
    {
        if (WriteMetadata.IdIn(item.ReadMetadata()) is not { } id)
        {
            return [];
        }

        var answeredIndex = item.Answer!.ReadFields()?[MetadataKeys.Index]?.AsText();
        return [(item.Destination.Index, id), (answeredIndex ?? item.Destination.Index, id)];
    }
}
