namespace IngestProxy.Writes.Items;

/// <summary>An answer of the cluster which says that an item was sent under a stale plan.</summary>
/// <param name="Answer">That answer. It stands if a fresh plan changes nothing about the item.</param>
/// <param name="WasEnriched">Whether the proxy had changed the item before it sent it.</param>
/// <param name="Field">
/// The field for which a mapping refused it. Null if a stored form refused it, or it was diverted.
/// </param>
internal sealed record Refusal(ItemAnswer Answer, bool WasEnriched, string? Field);
