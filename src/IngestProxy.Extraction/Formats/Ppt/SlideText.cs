using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>The text of a shape, with what the records around it say ([MS-PPT] 2.9.76).</summary>
/// <param name="Text">As it is stored, with a carriage return between its paragraphs.</param>
/// <param name="Kind">2.13.33.</param>
internal sealed record SlideText(string Text, int Kind = SlideText.OtherKind)
{
    private const int OtherKind = 4;

    /// <summary>2.9.44: the runs of its paragraphs, then those of its characters.</summary>
    public ByteRange Styles { get; init; }

    /// <summary>Its linked stretches, each with the id of its link.</summary>
    public List<(int Id, int Start, int End)> Links { get; init; } = [];

    /// <summary>Whether it is a header, a footer, a date or the slide's number.</summary>
    public bool IsInMargin { get; init; }

    public bool IsTitle => Kind is 0 or 6;

    // The masters give bullets to the body and to its halves and quarters.
    private bool HasBulletsByDefault => Kind is 1 or 7 or 8;

    /// <summary>Writes it, unless it is blank.</summary>
    /// <param name="text">Where to write.</param>
    /// <param name="addresses">Those of the presentation's links, by their ids.</param>
    public void Write(TextSink text, Dictionary<int, string> addresses)
    {
        var stored = Text.AsSpan().TrimEnd("\0\r\n");
        if (stored.IsWhiteSpace())
        {
            return;
        }

        if (IsInMargin)
        {
            text.MarkPlainOnlyStart();
        }
        else if (IsTitle)
        {
            text.MarkTitleStart();
        }

        var done = 0;
        var events = text.WantsStructure ? Events(text, addresses).OrderBy(at => at.Place).ToList() : [];
        foreach (var (place, report) in events)
        {
            var end = Math.Clamp(place, done, stored.Length);
            if (end > 0 && stored[(end - 1)..] is ['\r', '\n', ..])
            {
                end++;
            }

            text.AppendWords(stored[done..end]);
            report();
            done = end;
        }

        text.AppendWords(stored[done..]);
        text.EndBlock();
        if (IsInMargin)
        {
            text.MarkPlainOnlyEnd();
        }
        else if (IsTitle)
        {
            text.MarkTitleEnd();
        }
    }

    private IEnumerable<(int Place, Action Report)> Events(TextSink text, Dictionary<int, string> addresses)
    {
        foreach (var (id, start, end) in Links.Where(link => link.Start < link.End))
        {
            yield return (start, () => text.MarkLinkStart(addresses.GetValueOrDefault(id)));
            yield return (end, text.MarkLinkEnd);
        }

        // 2.9.45: a run has a count, a level and a mask, and then the flags of its bullet if the mask names any.
        var run = Styles;
        long runEnd = run.U32(0);
        for (var start = 0; start < Text.Length; start = NextParagraph(start))
        {
            for (; runEnd <= start && !run.IsEmpty; runEnd += run.U32(0))
            {
                run = PptFonts.AfterParagraphRun(run);
            }

            var level = run.U16(4);
            var hasBullet = (run.U8(6) & 1) != 0 ? (run.U8(10) & 1) != 0 : HasBulletsByDefault;
            if (hasBullet)
            {
                yield return (start, () => text.MarkListItem(level));
            }
        }
    }

    private int NextParagraph(int start) => Text.IndexOf('\r', start) is >= 0 and var end ? end + 1 : Text.Length;
}
