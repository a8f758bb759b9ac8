using System.Runtime.CompilerServices;
using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>
/// Finds the glyphs of one file's pages: it follows their content as far as that bears on text. If structure
/// is wanted, a <see cref="PathPainter"/> gets the other operators.
/// </summary>
internal sealed class PageReader(PageGlyphs glyphs, ContentCheck check, ExtractionBudget budget) : IDisposable
{
    // What one page may take, with a form counted each time that it is drawn.
    private const int MaxContentBytes = 64 << 20,
        LeastFormBytes = 256,
        MaxFormDepth = 24,
        MaxSavedStates = 1 << 12;

    private readonly FontCache _fonts = new(budget, wantsLooks: glyphs.Drawing is not null);
    private readonly PathPainter? _painter = glyphs.Drawing is { } drawing ? new(drawing) : null;
    private readonly HashSet<PdfDictionary> _withoutText = [];
    private readonly ContentScanner _scanner = new();
    private readonly TextShower _shower = new(glyphs);
    private TextState[] _saved = new TextState[8];
    private int _savedCount,
        _contentBytes,
        _shows;

    /// <summary>Puts the glyphs of a page in place of those of the last.</summary>
    /// <exception cref="PdfDoubtException">The page is one for PDFium.</exception>
    public void Read(PdfDictionary page)
    {
        glyphs.Clear();
        _savedCount = 0;
        _contentBytes = 0;
        var resources = PdfPageTree.Inherited(page, "Resources") as PdfDictionary;
        using var content = new PdfBuffer();
        foreach (var part in page.Items("Contents"))
        {
            Append(part as PdfDictionary ?? throw ContentScanner.Damaged(), content);
        }

        var origin = new PdfOrigin(page.Origin.File, content.Memory);
        try
        {
            Follow(origin, new PageResources(resources, resources, _fonts), Matrix.Identity, 0);
        }
        catch (PdfDoubtException)
        {
            // The page goes to PDFium. Its content is at hand now, and need not be decoded again for the check.
            check.NoteDamage(page, content.Span);
            throw;
        }
    }

    public void Dispose() => _scanner.Dispose();

    private void Append(PdfDictionary stream, PdfBuffer content)
    {
        var start = content.Length;
        if (!PdfStreams.TryAppend(stream, content, start + MaxContentBytes - _contentBytes, budget))
        {
            throw ContentScanner.Damaged();
        }

        _contentBytes += Math.Max(content.Length - start, LeastFormBytes);
        if (_contentBytes >= MaxContentBytes)
        {
            throw new PdfDoubtException("too much content");
        }

        content.Add((byte)' ');
    }

    private void Follow(PdfOrigin origin, PageResources resources, Matrix transform, int depth)
    {
        // A drawing without a string or an object has no text, and is often the longest content of all.
        if (origin.Bytes.Span.ContainsAny((byte)'(', (byte)'<', (byte)'D'))
        {
            Run(origin, resources, transform, depth);
        }
        else if (depth > 0)
        {
            _painter?.FollowDrawing(origin, _scanner, transform);
        }
    }

    private void Run(PdfOrigin origin, PageResources resources, Matrix transform, int depth)
    {
        var content = origin.Bytes.Span;
        var state = new TextState(transform);
        var marks = default(ContentMarks);
        var numbers = default(MarkedContentNumbers);
        var wantsNumbers = _painter is not null && depth == 0;
        var floor = _savedCount;
        var at = 0;
        while (_scanner.Next(origin, content, ref at) is not Operator.End and var found)
        {
            switch (found)
            {
                case Operator.Show or Operator.ShowArray or Operator.ShowOnNextLine or Operator.SpaceAndShow:
                    if (_scanner.HasArray != (found is Operator.ShowArray))
                    {
                        throw ContentScanner.Damaged();
                    }

                    if (found is Operator.SpaceAndShow)
                    {
                        (state.WordSpacing, state.CharacterSpacing) = Pair();
                    }

                    if (found is Operator.SpaceAndShow or Operator.ShowOnNextLine)
                    {
                        state.MoveLine(0, -state.Leading);
                    }

                    _shows++;
                    _shower.Show(_scanner, ref state, marks.Replacement);
                    break;
                case Operator.Font:
                    (state.Font, state.Size) = (resources.Font(_scanner.LastName(content)), _scanner.Numbers(1)[0]);
                    break;
                case Operator.Save:
                    Save(state);
                    break;
                case Operator.Restore:
                    if (_savedCount > floor)
                    {
                        state = _saved[--_savedCount];
                    }

                    break;
                case Operator.DrawObject:
                    Draw(resources.Find("XObject", _scanner.LastName(content)), resources, state.Transform, depth + 1);
                    break;
                case Operator.BeginImage:
                    at = ContentScanner.SkipInlineImage(content, at);
                    break;
                case Operator.BeginMark or Operator.BeginMarkWithProperties:
                    var properties = found is Operator.BeginMark ? null : Properties(origin, content, at, resources);
                    marks.Begin(properties);
                    if (wantsNumbers)
                    {
                        numbers.Begin(properties, content[..at], _scanner.DictionaryStart, glyphs);
                    }

                    break;
                case Operator.EndMark:
                    marks.End();
                    if (wantsNumbers)
                    {
                        numbers.End(glyphs);
                    }

                    break;
                default:
                    Place(found, ref state);
                    break;
            }
        }

        _savedCount = floor;
    }

    private void Place(Operator found, ref TextState state)
    {
        switch (found)
        {
            case Operator.Move or Operator.MoveAndSetLeading:
                var (x, y) = Pair();
                state.MoveLine(x, y);
                if (found is Operator.MoveAndSetLeading)
                {
                    state.Leading = -y;
                }

                break;
            case Operator.NextLine:
                state.MoveLine(0, -state.Leading);
                break;
            case Operator.BeginText:
                state.SetTextMatrix(Matrix.Identity);
                break;
            case Operator.TextMatrix:
                state.SetTextMatrix(Matrix.Of(_scanner.Numbers(6)));
                break;
            case Operator.Transform:
                state.Transform = Matrix.Of(_scanner.Numbers(6)).Then(state.Transform);
                break;
            case Operator.CharacterSpacing:
                state.CharacterSpacing = _scanner.Numbers(1)[0];
                break;
            case Operator.WordSpacing:
                state.WordSpacing = _scanner.Numbers(1)[0];
                break;
            case Operator.HorizontalScale:
                state.HorizontalScale = _scanner.Numbers(1)[0] / 100;
                break;
            case Operator.Leading:
                state.Leading = _scanner.Numbers(1)[0];
                break;
            case Operator.Rise:
                state.Rise = _scanner.Numbers(1)[0];
                break;
            default:
                if (!Operators.IsForGraphics(found))
                {
                    throw ContentScanner.Damaged();
                }

                _painter?.Follow(found, _scanner.AllNumbers, ref state);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float, float) Pair()
    {
        var numbers = _scanner.Numbers(2);
        return (numbers[0], numbers[1]);
    }

    private void Save(in TextState state)
    {
        if (_savedCount == MaxSavedStates)
        {
            throw ContentScanner.Damaged();
        }

        if (_savedCount == _saved.Length)
        {
            Array.Resize(ref _saved, 2 * _savedCount);
        }

        _saved[_savedCount++] = state;
    }

    // A tagged file marks every line, so a dictionary is parsed only if it may matter.
    private PdfDictionary? Properties(PdfOrigin origin, ReadOnlySpan<byte> content, int end, PageResources resources)
    {
        if (_scanner.DictionaryStart is not (>= 0 and var start))
        {
            return resources.Find("Properties", _scanner.LastName(content));
        }

        return content[start..end].IndexOf("/ActualText"u8) < 0
            ? null
            : new PdfParser(origin, start).Read() as PdfDictionary;
    }

    // ISO 32000-1, 8.10. As in PDFium, a form starts with no font, spacing or marks.
    private void Draw(PdfDictionary? form, PageResources resources, Matrix transform, int depth)
    {
        if (form is null || form.Name("Subtype") is not "Form")
        {
            return;
        }

        if (_withoutText.Contains(form))
        {
            _painter?.Repeat(form, transform);
            return;
        }

        if (depth > MaxFormDepth)
        {
            throw new PdfDoubtException("forms within too many forms");
        }

        budget.ReportProgress();
        var outer = transform;
        var firstShape = _painter?.ShapeCount ?? 0;
        if (form.List("Matrix") is { Count: 6 } items)
        {
            var six = new float[6];
            for (var index = 0; index < six.Length; index++)
            {
                six[index] = (float)(form.RealOf(items[index]) ?? 0);
            }

            transform = Matrix.Of(six).Then(transform);
        }

        using var content = new PdfBuffer();
        Append(form, content);
        var shows = _shows;
        Follow(new PdfOrigin(form.Origin.File, content.Memory), resources.ForForm(form), transform, depth);

        // Without resources of its own, it may draw other things on another page.
        if (_shows != shows || (!form.Has("Resources") && content.Span.IndexOf("Do"u8) >= 0))
        {
            return;
        }

        _withoutText.Add(form);
        _painter?.Remember(form, outer, firstShape);
    }
}
