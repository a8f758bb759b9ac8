namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>
/// Reads the lists of slides ([MS-PPT] 2.4.14) and the runs of text records that they share with text boxes.
/// </summary>
internal static class SlideList
{
    public const int Slides = 0,
        Masters = 1,
        Notes = 2;

    public static List<ListedSlide> Read(PptRecord document, int kind)
    {
        List<ListedSlide> slides = [];
        var fonts = new PptFonts(document);
        foreach (var record in document.Child(PptType.SlideList, kind).Children)
        {
            if (record.Type == PptType.SlidePersist)
            {
                slides.Add(new ListedSlide(record.Data.I32(0), record.Data.I32(12), []));
            }
            else if (slides.Count > 0)
            {
                AddText(record, slides[^1].Outline, fonts);
            }
        }

        return slides;
    }

    /// <summary>
    /// Takes in the next record of a run (2.9.76). A header starts a text; a field's asterisk is no part of it.
    /// </summary>
    public static void AddText(PptRecord record, List<SlideText> texts, PptFonts fonts)
    {
        if (record.Type == PptType.TextHeader)
        {
            texts.Add(new SlideText("", record.Data.I32(0)));
        }

        if (texts.Count == 0)
        {
            return;
        }

        switch (record.Type)
        {
            case PptType.TextChars or PptType.TextBytes:
                texts[^1] = texts[^1] with { Text = record.Text };
                break;
            case PptType.TextStyles:
                texts[^1] = texts[^1] with { Text = fonts.Show(texts[^1].Text, record.Data), Styles = record.Data };
                break;

            // 2.6.9 and 2.9.57: what a click does, and then the stretch of the text that it applies to.
            case PptType.Interaction:
                texts[^1].Links.Add((record.Child(PptType.InteractionAtom).Data.I32(4), 0, 0));
                break;
            case PptType.LinkedText when texts[^1].Links is [.., var (id, _, _)] links:
                links[^1] = (id, record.Data.I32(0), record.Data.I32(4));
                break;
            case PptType.SlideNumberField or PptType.DateTimeField or PptType.DateField or PptType.RtfDateTimeField:
            case PptType.HeaderField or PptType.FooterField:
                var text = texts[^1].Text;
                var at = record.Data.I32(0);
                if (text.ElementAtOrDefault(at) != '*')
                {
                    break;
                }

                texts[^1] = texts[^1] with { Text = $"{text.AsSpan(0, at)} {text.AsSpan(at + 1)}" };
                break;
        }
    }
}
