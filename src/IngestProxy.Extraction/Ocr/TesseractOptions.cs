namespace IngestProxy.Extraction.Ocr;

/// <summary>How Tesseract is to read one image.</summary>
internal readonly record struct TesseractOptions
{
    // By default Tesseract turns a page only if that has 50 characters, and it is far surer of one orientation than of
    // the next.
    private static readonly string[] OrientationArguments =
    [
        "--psm",
        "1",
        "-c",
        "min_characters_to_try=10",
        "-c",
        "min_orientation_margin=0",
    ];

    /// <summary>For an image that does not state its resolution.</summary>
    public int? DotsPerInch { get; init; }

    /// <summary>Whether Tesseract turns each page upright itself. Without its data for that, it does not.</summary>
    public bool FindsOrientation { get; init; }

    /// <summary>The one page of a TIFF to read, counted from 0. Null reads them all.</summary>
    public int? OnlyPage { get; init; }

    public List<string> ToArguments()
    {
        List<string> arguments = [];
        if (DotsPerInch is { } resolution)
        {
            arguments.AddRange("--dpi", $"{resolution}");
        }

        if (FindsOrientation)
        {
            arguments.AddRange(OrientationArguments);
        }

        if (OnlyPage is { } page)
        {
            arguments.AddRange("-c", $"tessedit_page_number={page}");
        }

        return arguments;
    }
}
