namespace IngestProxy.Extraction.Ocr;

/// <summary>The values of the <c>ocr</c> option.</summary>
internal enum OcrMode
{
    Off,

    /// <summary>OCR reads images, and the pages of a PDF that have no usable text.</summary>
    Scans,

    /// <summary>OCR also reads the pictures on pages that have text.</summary>
    Always,
}
