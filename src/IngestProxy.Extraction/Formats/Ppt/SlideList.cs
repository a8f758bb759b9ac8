namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>Reads the lists of slides ([MS-PPT] 2.4.14) and the runs of text records that they share with text boxes.</summary>
internal static class SlideList
{
    public const int Slides = 0, Masters = 1, Notes = 2;

    public static List<ListedSlide> Read(PptRecord document, int kind)
    {
        List<ListedSlide> slides = [];
        var fonts = new PptFonts(document);
        foreach (var record in document.Child(PptType.SlideList, kind).Children)
        {
            if (record.Type == PptType.SlidePersist) slides.Add(new ListedSlide(record.Data.I32(0), record.Data.I32(12), []));
            else if (slides.Count > 0) AddText(record, slides[^1].Outline, fonts);
        }

        return slides;
    }

    /// <summary>Takes in the next record of a run (2.9.76). A header starts a text; a field's asterisk is no part of it.</summary>
    public static void AddText(PptRecord record, List<string> texts, PptFonts fonts)
    {
        if (record.Type == PptType.TextHeader) texts.Add("");
        if (texts.Count == 0) return;
        switch (record.Type)
        {
            case PptType.TextChars or PptType.TextBytes:
                texts[^1] = record.Text;
                break;
            case PptType.TextStyles:
                texts[^1] = fonts.Show(texts[^1], record.Data);
                break;
            case PptType.SlideNumberField or PptType.DateTimeField or PptType.DateField or PptType.RtfDateTimeField:
            case PptType.HeaderField or PptType.FooterField:
                var (text, at) = (texts[^1], record.Data.I32(0));
                if (text.ElementAtOrDefault(at) == '*') texts[^1] = $"{text.AsSpan(0, at)} {text.AsSpan(at + 1)}";
                break;
        }
    }
}
