namespace IngestProxy.Extraction.Output;

/// <summary>How much a <see cref="TextSink"/> held at one time. The default is an empty sink.</summary>
internal readonly record struct TextPosition(int Length, int EventCount);
