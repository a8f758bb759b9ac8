namespace IngestProxy.Extraction.Packaging;

/// <summary>A link from a part to another part, or to something outside the package (ECMA-376 Part 2, 9.3).</summary>
/// <param name="Kind">
/// The last segment of the relationship's type, which strict and transitional documents share.
/// </param>
/// <param name="Target">A part's name in the zip, or an external address as written.</param>
/// <param name="IsExternal">Whether the target is outside the package. Such a target is never opened.</param>
internal sealed record Relationship(string Kind, string Target, bool IsExternal);
