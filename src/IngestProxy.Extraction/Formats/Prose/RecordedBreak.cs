using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>A place at which a page may start.</summary>
/// <param name="Start">Where it is in the sink.</param>
/// <param name="Kind">What the file says of it.</param>
/// <param name="FollowsText">Whether anything stands between it and the last one.</param>
internal readonly record struct RecordedBreak(TextPosition Start, PageBreakKind Kind, bool FollowsText);
