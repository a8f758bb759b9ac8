using IngestProxy.Extraction.Formats.Prose;

namespace IngestProxy.Extraction.Formats.Rtf;

// The control words that set the properties of paragraphs and sections.
internal sealed partial class RtfStructure
{
    private PageBreakKind _sectionStart = PageBreakKind.Forced;

    /// <summary>Takes note of a control word that is neither a character nor a destination.</summary>
    public void Obey(ReadOnlySpan<char> word, int? parameter, bool isRemoved)
    {
        var own = _group.Style;
        var number = parameter ?? 1;
        switch (word)
        {
            case "pard":
                _group.Style = default;
                _group.TableDepth = 0;
                break;
            case "s":
                _group.Style = _styles.Find($"{number}").Over(own);
                break;
            case "outlinelevel" when number is >= 0 and < 9 || own.HeadingLevel is null:
                _group.Style = own with { HeadingLevel = ParagraphStyle.LevelOfOutline(number) };
                break;
            case "ls" or "ilvl":
                _group.Style = word is "ls" ? own with { List = number } : own with { ListLevel = number };
                break;
            case "pagebb":
                _group.Style = own with { BreaksPageBefore = number != 0 };
                break;
            case "intbl" or "itap":
                _group.TableDepth =
                    word is "itap" && number > 0 ? number : Math.Max(_group.TableDepth, Math.Sign(number));
                break;
            case "pntext":
                StartStory(word, isRemoved);
                break;
            case "ftnalt":
                _isEndnote = true;
                break;
            case "chftn" when _group.IsInNote:
                text.MarkText($"{_noteMark ??= _noteMarks.Next(isFootnote: !_isEndnote)} ");
                break;
            case ['s', 'e', 'c', 't', ..] or ['s', 'b', 'k', ..]:
                ReadSection(word);
                break;
            default:
                Story.ReadRow(word, number);
                break;
        }
    }

    private void ReadSection(ReadOnlySpan<char> word)
    {
        if (word is "sect")
        {
            Story.EndParagraph();
            Story.Pages?.StartSection();
        }

        _sectionStart = word switch
        {
            "sectd" or "sbkpage" => PageBreakKind.Forced,
            "sbknone" or "sbkcol" => PageBreakKind.None,
            "sbkodd" => PageBreakKind.ToOddPage,
            "sbkeven" => PageBreakKind.ToEvenPage,
            _ => _sectionStart,
        };
        Story.Pages?.SetSectionStart(_sectionStart);
    }
}
