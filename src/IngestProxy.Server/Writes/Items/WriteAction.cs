namespace IngestProxy.Writes.Items;

/// <summary>What a write does, as a bulk's action line names it.</summary>
internal enum WriteAction
{
    Index,
    Create,
    Update,
    Delete,
}
