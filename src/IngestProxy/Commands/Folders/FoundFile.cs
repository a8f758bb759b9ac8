namespace IngestProxy.Commands.Folders;

/// <summary>A file that <c>search</c> has found.</summary>
internal sealed record FoundFile(string Path, double Score, IReadOnlyList<FoundPassage> Passages);

/// <summary>A piece of its text.</summary>
/// <param name="Parts">They alternate: plain text, a match, plain text and so on.</param>
/// <param name="Citation">Null unless it is one of the file's stored passages.</param>
internal sealed record FoundPassage(string[] Parts, Citation? Citation = null);

/// <summary>Where in its file a passage stands.</summary>
internal sealed record Citation(List<string> Headings, long? Page, long? PageEnd, string? File);
