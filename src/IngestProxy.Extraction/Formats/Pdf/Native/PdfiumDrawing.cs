using System.Runtime.InteropServices;
using IngestProxy.Extraction.Formats.Pdf.Content;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>Takes from PDFium what only structure needs: a page's paths, and the marked content of its text.</summary>
internal sealed partial class PdfiumDrawing(PageDrawing drawing)
{
    // From fpdf_edit.h.
    private const string Library = "pdfium";
    private const int PathObject = 2,
        LineSegment = 0,
        MoveSegment = 2,
        FilledAndStrokedText = 2;

    private readonly Dictionary<nint, int> _marks = [];

    public static bool IsThickened(nint text) => FPDFTextObj_GetTextRenderMode(text) == FilledAndStrokedText;

    public void Read(nint page)
    {
        for (int index = 0, count = Pdfium.FPDFPage_CountObjects(page); index < count; index++)
        {
            var item = Pdfium.FPDFPage_GetObject(page, index);
            var isMarked = Pdfium.FPDFPageObj_CountMarks(item) > 0;
            Add(item, Matrix.Identity, isMarked ? FPDFPageObj_GetMarkedContentID(item) : GlyphRun.Unmarked);
        }
    }

    /// <summary>The <see cref="GlyphRun.MarkedContent"/> of a text object.</summary>
    public int MarkOf(nint text) => _marks.GetValueOrDefault(text, GlyphRun.Unmarked);

    // PDFium limits how deep forms lie within forms, and so this recursion.
    private void Add(nint item, in Matrix outer, int mark)
    {
        var kind = Pdfium.FPDFPageObj_GetType(item);
        if (kind == Pdfium.TextObject && mark != GlyphRun.Unmarked)
        {
            _marks[item] = mark;
        }

        if (kind is not (PathObject or Pdfium.FormObject) || FPDFPageObj_GetMatrix(item, out var own) == 0)
        {
            return;
        }

        var transform = new Matrix(own.A, own.B, own.C, own.D, own.E, own.F).Then(outer);
        if (kind == PathObject)
        {
            if (!drawing.IsFull)
            {
                AddPath(item, transform);
            }

            return;
        }

        for (int index = 0, count = Pdfium.FPDFFormObj_CountObjects(item); index < count; index++)
        {
            Add(Pdfium.FPDFFormObj_GetObject(item, new CULong((uint)index)), transform, mark);
        }
    }

    private void AddPath(nint path, in Matrix transform)
    {
        if (FPDFPath_GetDrawMode(path, out var fills, out var strokes) == 0 || (fills == 0 && strokes == 0))
        {
            return;
        }

        var count = Math.Min(FPDFPath_CountSegments(path), PageDrawing.MostShapes);
        for (int index = 0, curvePoints = 0; index < count; index++)
        {
            var segment = FPDFPath_GetPathSegment(path, index);
            _ = FPDFPathSegment_GetPoint(segment, out var x, out var y);
            var kind = FPDFPathSegment_GetType(segment);
            var point = transform.Apply(x, y);

            // A curve comes as its two control points and its end.
            if (kind == MoveSegment)
            {
                drawing.MoveTo(point);
            }
            else if (kind == LineSegment)
            {
                drawing.LineTo(point);
            }
            else if (++curvePoints % 3 == 0)
            {
                drawing.CurveTo(point);
            }

            if (FPDFPathSegment_GetClose(segment) != 0)
            {
                drawing.ClosePath();
            }
        }

        var hasColour = FPDFPageObj_GetFillColor(path, out var red, out var green, out var blue, out _) != 0;
        drawing.Paint(strokes != 0, isFillWhite: hasColour && (red & green & blue) == byte.MaxValue);
    }

    [LibraryImport(Library)]
    private static partial int FPDFPageObj_GetMarkedContentID(nint item);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFTextObj_GetTextRenderMode(nint text);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFPageObj_GetMatrix(nint item, out Pdfium.Transform matrix);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFPageObj_GetFillColor(
        nint item,
        out uint red,
        out uint green,
        out uint blue,
        out uint alpha
    );

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFPath_GetDrawMode(nint path, out int fillMode, out int strokes);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFPath_CountSegments(nint path);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial nint FPDFPath_GetPathSegment(nint path, int index);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFPathSegment_GetPoint(nint segment, out float x, out float y);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFPathSegment_GetType(nint segment);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial int FPDFPathSegment_GetClose(nint segment);
}
