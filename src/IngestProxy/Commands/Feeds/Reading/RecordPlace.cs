namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>Where a record starts. A feed may be all on one line, so it has a number too.</summary>
internal readonly record struct RecordPlace(long Line, long Number);
