namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

/// <summary>Two paragraphs, in lines that fit a column of half a page.</summary>
internal static class Prose
{
    public static string[] Ferry { get; } =
    [
        "The ferry leaves the north quay at nine and",
        "calls at both islands before it turns back to",
        "the harbour, where it lies until the evening",
        "tide has come in.",
    ];

    public static string[] Pilot { get; } =
    [
        "A pilot boards each ship at the outer buoy",
        "and takes it through the narrow channel to",
        "the berth that the harbour master has set",
        "aside for it.",
    ];

    public static string FerryText => string.Join(' ', Ferry);

    public static string PilotText => string.Join(' ', Pilot);

    public static string Blocks(params string[] blocks) => string.Join("\n\n", blocks);
}
