namespace IngestProxy.Writes.Items;

/// <summary>An answer of the cluster which says that an item was sent under a stale plan.</summary>
/// <param name="Answer">The cluster's answer, which stands if a fresh plan changes nothing about the item.</param>
/// <param name="WasEnriched">Whether the proxy had changed the item before it sent it.</param>
/// <param name="Field">
/// The field for which a mapping refused the item. Null if a stored form refused the item, or a failure store took it.
/// </param>
internal sealed record Refusal(ItemAnswer Answer, bool WasEnriched, string? Field);
