namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>One record as the feed has it, or else why there is no text.</summary>
internal sealed record FeedRecord(RecordPlace Place, FeedContext Context, string Xml, string? Fault = null);
