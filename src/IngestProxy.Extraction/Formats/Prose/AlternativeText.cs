using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>Reports the words that stand for a picture.</summary>
internal static class AlternativeText
{
    /// <summary>Programs fill in the name or the address of the picture's file, which describes nothing.</summary>
    public static bool Describes(string? text) =>
        !string.IsNullOrWhiteSpace(text)
        && !FileNames.IsImage(text)
        && !text.StartsWith("cid:", StringComparison.Ordinal)
        && !text.StartsWith("http", StringComparison.Ordinal)
        && !text.EndsWith(".wmf", StringComparison.OrdinalIgnoreCase)
        && !text.EndsWith(".emf", StringComparison.OrdinalIgnoreCase);

    /// <summary>They follow the open paragraph, since a picture may be anchored in the middle of a word.</summary>
    public static void Mark(TextSink sink, string? text)
    {
        if (!Describes(text))
        {
            return;
        }

        sink.MarkInsetStart();
        sink.MarkText(text);
        sink.MarkInsetEnd();
    }
}
