using System.Buffers;
using System.Runtime.InteropServices;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>A PDF that PDFium has opened, in place.</summary>
internal sealed unsafe class PdfiumDocument : IDisposable
{
    // The images of a smaller file cost too little memory to be worth a look at every object.
    public const int LargeFileBytes = 16 << 20;

    private readonly IDisposable _source;

    private PdfiumDocument(nint handle, IDisposable source)
    {
        Handle = handle;
        _source = source;
        HasSoundCrossReferences = Pdfium.FPDF_DocumentHasValidCrossReferenceTable(handle) != 0;
        IsPlain = HasSoundCrossReferences && Pdfium.FPDF_GetSecurityHandlerRevision(handle) < 0;
    }

    /// <summary>May be used only under <see cref="Pdfium.OneAtATime"/>.</summary>
    public nint Handle { get; }

    /// <summary>PDFium may correct it as pages are loaded.</summary>
    public int PageCount
    {
        get
        {
            lock (Pdfium.OneAtATime)
            {
                return Pdfium.FPDF_GetPageCount(Handle);
            }
        }
    }

    /// <summary>
    /// Whether the file's objects can be read as they lie: they are not encrypted, and its cross-references are right.
    /// </summary>
    public bool IsPlain { get; }

    public bool HasSoundCrossReferences { get; }

    /// <summary>
    /// Whether to open a file without its images. PDFium copies each that a page draws, and keeps it to the end.
    /// </summary>
    public static bool HidesImages(ReadOnlyMemory<byte> file, ExtractionContext context) =>
        file.Length >= LargeFileBytes && context.Request.Fields.NeedsText && !context.UsesOcr;

    /// <returns>Null if the file is too damaged to open.</returns>
    /// <exception cref="ExtractionException">The file is locked.</exception>
    public static PdfiumDocument? Open(ReadOnlyMemory<byte> file, string? password, ExtractionBudget budget) =>
        Open(file, password, () => EmptyOwnerPassword.Share(file, budget));

    private static PdfiumDocument? Open(ReadOnlyMemory<byte> file, string? password, Func<byte[]?>? mend = null)
    {
        using var turn = Pdfium.OneAtATime.EnterScope();
        var pin = file.Pin();
        var handle = Pdfium.FPDF_LoadMemDocument64(pin.Pointer, (nuint)file.Length, password: null);

        // A file that needs no password refuses one that is not its owner's, so none is tried first.
        if (handle == 0 && password is not null)
        {
            handle = Pdfium.FPDF_LoadMemDocument64(pin.Pointer, (nuint)file.Length, password);
        }

        if (handle != 0)
        {
            return new PdfiumDocument(handle, pin);
        }

        pin.Dispose();
        return (int)Pdfium.FPDF_GetLastError().Value switch
        {
            Pdfium.PasswordError when mend?.Invoke() is { } mended => Open(mended, password),
            Pdfium.PasswordError => throw ExtractionException.Locked("PDF", password),
            Pdfium.SecurityError => throw new ExtractionException(
                ExtractionFailure.Locked,
                "The PDF is locked: it needs a certificate."
            ),
            _ => null,
        };
    }

    /// <summary>
    /// Opens a file that <see cref="IsPlain"/> as if it lacked the streams whose dictionaries begin at these offsets.
    /// </summary>
    public static PdfiumDocument? OpenWithout(ReadOnlyMemory<byte> file, int[] starts)
    {
        using var turn = Pdfium.OneAtATime.EnterScope();
        var masked = new PdfiumMaskedFile(file, starts);
        if (masked.Load() is not 0 and var handle)
        {
            return new PdfiumDocument(handle, masked);
        }

        masked.Dispose();
        return null;
    }

    /// <summary>Writes the file anew, decrypted and repaired.</summary>
    public void WritePlainCopy(Spool spool, ExtractionBudget budget)
    {
        var copy = new Copy(spool, budget);
        using var state = new GCHandle<Copy>(copy);
        var target = new Pdfium.FileWrite
        {
            Version = 1,
            WriteBlock = &WriteBlock,
            State = GCHandle<Copy>.ToIntPtr(state),
        };

        // A copy that is cut short has no cross-references, which its reader finds out.
        lock (Pdfium.OneAtATime)
        {
            _ = Pdfium.FPDF_SaveAsCopy(Handle, &target, new CULong(Pdfium.RemoveSecurity));
        }

        if (copy.Fault is not null)
        {
            throw copy.Fault;
        }
    }

    public void Dispose()
    {
        lock (Pdfium.OneAtATime)
        {
            Pdfium.FPDF_CloseDocument(Handle);
        }

        _source.Dispose();
    }

    [UnmanagedCallersOnly]
    private static int WriteBlock(Pdfium.FileWrite* target, byte* bytes, CULong length)
    {
        var copy = GCHandle<Copy>.FromIntPtr(target->State).Target;
        try
        {
            copy.Spool.Write(new ReadOnlySpan<byte>(bytes, checked((int)length.Value)));
            copy.Budget.ReportProgress();
            return 1;
        }
        catch (Exception fault)
        {
            // An exception cannot pass through native code.
            copy.Fault = fault;
            return 0;
        }
    }

    private sealed record Copy(Spool Spool, ExtractionBudget Budget)
    {
        public Exception? Fault { get; set; }
    }
}
