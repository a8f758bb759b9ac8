namespace IngestProxy.Writes.Items;

/// <summary>An error of the cluster which says that an item was sent under a stale plan.</summary>
/// <param name="Answer">The error. It stands if a fresh plan changes nothing about the item.</param>
/// <param name="WasEnriched">Whether the proxy had changed the item before it sent it.</param>
/// <param name="Field">The field for which a mapping refused it. Null if a stored form refused it.</param>
internal sealed record Refusal(ItemAnswer Answer, bool WasEnriched, string? Field);
