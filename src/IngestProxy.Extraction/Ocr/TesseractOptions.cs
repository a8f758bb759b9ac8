namespace IngestProxy.Extraction.Ocr;

/// <summary>How Tesseract is to read one image.</summary>
internal readonly record struct TesseractOptions
{
    // By default Tesseract turns a page only if the page has 50 characters, and one orientation is far likelier than
    // the next. These arguments lower both demands.
    private static readonly string[] OrientationArguments =
    [
        "--psm",
        "1",
        "-c",
        "min_characters_to_try=10",
        "-c",
        "min_orientation_margin=0",
    ];

    /// <summary>The resolution, for an image that does not state its own.</summary>
    public int? DotsPerInch { get; init; }

    /// <summary>
    /// Whether Tesseract turns each page upright itself, which it can do only if its data for that is installed.
    /// </summary>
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
