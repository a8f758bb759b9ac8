using System.Runtime.InteropServices;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>
/// The calls of PDFium that are used, under the names in its headers. Each needs <see cref="OneAtATime"/>. Those
/// that only read a field, and are made for each character or object, skip the runtime's transition to native code.
/// </summary>
internal static unsafe partial class Pdfium
{
    public const int PasswordError = 4,
        SecurityError = 5;
    public const int GrayBitmap = 1;
    public const int TextObject = 1,
        FormObject = 5,
        StringValue = 3,
        StrokedText = 1;
    public const uint RemoveSecurity = 1 << 2;
    private const string Library = "pdfium";

    static Pdfium() => FPDF_InitLibrary();

    /// <summary>Only one thread may be in PDFium at a time, even with a document of its own.</summary>
    public static Lock OneAtATime { get; } = new();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint FPDF_LoadMemDocument64(void* bytes, nuint length, string? password);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint FPDF_LoadCustomDocument(FileAccess* source, string? password);

    [LibraryImport(Library)]
    public static partial CULong FPDF_GetLastError();

    [LibraryImport(Library)]
    public static partial void FPDF_CloseDocument(nint document);

    [LibraryImport(Library)]
    public static partial int FPDF_GetSecurityHandlerRevision(nint document);

    [LibraryImport(Library)]
    public static partial int FPDF_DocumentHasValidCrossReferenceTable(nint document);

    [LibraryImport(Library)]
    public static partial int FPDF_SaveAsCopy(nint document, FileWrite* target, CULong flags);

    [LibraryImport(Library)]
    public static partial int FPDF_GetPageCount(nint document);

    [LibraryImport(Library)]
    public static partial nint FPDF_LoadPage(nint document, int index);

    [LibraryImport(Library)]
    public static partial void FPDF_ClosePage(nint page);

    [LibraryImport(Library)]
    public static partial float FPDF_GetPageWidthF(nint page);

    [LibraryImport(Library)]
    public static partial float FPDF_GetPageHeightF(nint page);

    [LibraryImport(Library)]
    public static partial int FPDFPage_GetRotation(nint page);

    [LibraryImport(Library)]
    public static partial void FPDFPage_SetRotation(nint page, int quarterTurns);

    [LibraryImport(Library)]
    public static partial int FPDFPage_CountObjects(nint page);

    [LibraryImport(Library)]
    public static partial nint FPDFBitmap_CreateEx(int width, int height, int format, void* pixels, int stride);

    [LibraryImport(Library)]
    public static partial void FPDF_RenderPageBitmap(
        nint bitmap,
        nint page,
        int x,
        int y,
        int width,
        int height,
        int rotation,
        int flags
    );

    [LibraryImport(Library)]
    public static partial void FPDFBitmap_Destroy(nint bitmap);

    [LibraryImport(Library)]
    public static partial nint FPDFText_LoadPage(nint page);

    [LibraryImport(Library)]
    public static partial void FPDFText_ClosePage(nint textPage);

    [LibraryImport(Library)]
    public static partial int FPDFText_CountChars(nint textPage);

    [LibraryImport(Library)]
    public static partial int FPDFText_GetText(nint textPage, int start, int count, char* result);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial uint FPDFText_GetUnicode(nint textPage, int index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFText_HasUnicodeMapError(nint textPage, int index);

    [LibraryImport(Library)]
    public static partial float FPDFText_GetCharAngle(nint textPage, int index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFText_GetLooseCharBox(nint textPage, int index, out Box box);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial nint FPDFPage_GetObject(nint page, int index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFPageObj_GetType(nint item);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFPageObj_GetBounds(
        nint item,
        out float left,
        out float bottom,
        out float right,
        out float top
    );

    [LibraryImport(Library)]
    public static partial int FPDFPageObj_SetStrokeWidth(nint item, float width);

    [LibraryImport(Library)]
    public static partial void FPDFPageObj_Transform(
        nint item,
        double a,
        double b,
        double c,
        double d,
        double e,
        double f
    );

    [LibraryImport(Library)]
    public static partial int FPDFTextObj_SetTextRenderMode(nint text, int mode);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFPageObj_CountMarks(nint item);

    [LibraryImport(Library)]
    public static partial nint FPDFPageObj_GetMark(nint item, CULong index);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int FPDFPageObjMark_GetParamValueType(nint mark, string key);

    [LibraryImport(Library)]
    public static partial int FPDFFormObj_CountObjects(nint form);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial nint FPDFFormObj_GetObject(nint form, CULong index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial nint FPDFTextObj_GetFont(nint text);

    [LibraryImport(Library)]
    public static partial nuint FPDFFont_GetBaseFontName(nint font, byte* name, nuint length);

    [LibraryImport(Library)]
    public static partial int FPDFFont_GetFlags(nint font);

    [LibraryImport(Library)]
    public static partial int FPDFFont_GetWeight(nint font);

    [LibraryImport(Library)]
    public static partial int FPDFFont_GetGlyphWidth(nint font, uint character, float size, out float width);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial nint FPDFText_GetTextObject(nint textPage, int index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFText_IsGenerated(nint textPage, int index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFText_IsHyphen(nint textPage, int index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial double FPDFText_GetFontSize(nint textPage, int index);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFText_GetMatrix(nint textPage, int index, out Transform matrix);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFText_GetCharOrigin(nint textPage, int index, out double x, out double y);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int FPDFText_GetCharBox(
        nint textPage,
        int index,
        out double left,
        out double right,
        out double bottom,
        out double top
    );

    [LibraryImport(Library)]
    private static partial void FPDF_InitLibrary();

    /// <summary><c>FS_RECTF</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Box(float Left, float Top, float Right, float Bottom);

    /// <summary><c>FS_MATRIX</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Transform(float A, float B, float C, float D, float E, float F);

    /// <summary><c>FPDF_FILEACCESS</c>. PDFium keeps a copy of it.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct FileAccess
    {
        public CULong Length;
        public delegate* unmanaged<nint, CULong, byte*, CULong, int> GetBlock;
        public nint State;
    }

    /// <summary><c>FPDF_FILEWRITE</c>, followed by state of our own, which comes back to the callback.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct FileWrite
    {
        public int Version;
        public delegate* unmanaged<FileWrite*, byte*, CULong, int> WriteBlock;
        public nint State;
    }
}
