namespace IngestProxy.Extraction.Ocr;

/// <summary>The values of the <c>ocr</c> option.</summary>
internal enum OcrMode
{
    Off,

    /// <summary>Images, and the pages of a PDF that have no usable text.</summary>
    Scans,

    /// <summary>Also the pictures on the pages that have.</summary>
    Always,
}
