namespace IngestProxy.Extraction.Output;

/// <summary>Something that an extractor has reported between two characters of the plain text.</summary>
/// <param name="Position">The length of the plain text at that time.</param>
/// <param name="Kind">What was reported.</param>
/// <param name="Number">The level, depth, column or page, for a kind that has one.</param>
/// <param name="TextLength">
/// How many of the next characters of <see cref="EventLog.Texts"/> belong to the event.
/// </param>
internal readonly record struct TextEvent(int Position, EventKind Kind, int Number, int TextLength);
