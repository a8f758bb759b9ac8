namespace IngestProxy.Tests.Architecture;

/// <summary>One use of a namespace by code in another.</summary>
/// <param name="From">The namespace that uses.</param>
/// <param name="To">The namespace that is used.</param>
/// <param name="Cause">The types or the file that make it, for a person to look up.</param>
internal sealed record Dependency(string From, string To, string Cause);
