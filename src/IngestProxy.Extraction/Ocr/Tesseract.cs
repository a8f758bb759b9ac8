using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Ocr;

/// <summary>
/// Reads the text in an image with the Tesseract program. As a separate program, it costs nothing to those who do not
/// use OCR.
/// </summary>
internal static class Tesseract
{
    private const string Setting = $"{ExtractionOptions.Section}:{nameof(ExtractionOptions.TesseractPath)}";
    private const string MissingLanguageMessage = "Failed loading language";

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// Whether Tesseract knows the type. It takes any other input for a list of files to open, so none may reach it.
    /// </summary>
    public static bool Reads(string mediaType) =>
        mediaType
            is "image/jpeg"
                or "image/png"
                or "image/tiff"
                or "image/gif"
                or "image/bmp"
                or "image/webp"
                or "image/jp2";

    /// <summary>The program's full path, for a worker, which has no PATH to search.</summary>
    public static string Locate(string program)
    {
        if (Path.GetFileName(program) != program)
        {
            return Path.GetFullPath(program);
        }

        var name = OperatingSystem.IsWindows() && !Path.HasExtension(program) ? $"{program}.exe" : program;
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        return folders.Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists)
            ?? program;
    }

    /// <param name="image">An image in a format that Tesseract <see cref="Reads"/>, or a portable gray map.</param>
    /// <param name="context">Gives the languages and the program's path.</param>
    /// <param name="options">The options for this image.</param>
    /// <param name="cancellation">Ends the process.</param>
    /// <exception cref="ExtractionException">
    /// Tesseract or a language is not installed, or the image is damaged.
    /// </exception>
    public static List<OcrPage> Read(
        ReadOnlyMemory<byte> image,
        ExtractionContext context,
        TesseractOptions options,
        CancellationToken cancellation
    )
    {
        using var process = Start(context, options);
        using var stopping = cancellation.Register(() => Stop(process));
        var text = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            using var input = process.StandardInput.BaseStream;
            input.Write(image.Span);
        }
        catch (IOException)
        {
            // Tesseract has given up early. Its error output and its exit code say why.
        }

        Wait(process, context.Budget);
        cancellation.ThrowIfCancellationRequested();

        // Tesseract goes on without a language that it lacks, and would read such a text wrongly. Only "osd", its data
        // for finding the orientation, may be missing.
        var errorOutput = errors.Result.Replace($"{MissingLanguageMessage} 'osd'", "", StringComparison.Ordinal);
        if (errorOutput.Contains(MissingLanguageMessage, StringComparison.Ordinal))
        {
            throw new ExtractionException(
                ExtractionFailure.NotInstalled,
                "OCR needs Tesseract's data for the languages "
                    + $"{context.Request.OcrLanguages}, and some is not installed."
            );
        }

        if (process.ExitCode != 0)
        {
            throw new ExtractionException(
                ExtractionFailure.Unreadable,
                "OCR cannot read the image: it is damaged or too large."
            );
        }

        return OcrPage.ReadTable(text.Result);
    }

    private static Process Start(ExtractionContext context, TesseractOptions options)
    {
        var start = new ProcessStartInfo(
            context.Budget.Options.TesseractPath,
            [
                "stdin",
                "stdout",
                "-l",
                context.Request.OcrLanguages!,
                .. options.ToArguments(),
                "-c",
                "tessedit_create_tsv=1",
            ]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { ["OMP_THREAD_LIMIT"] = "1" }, // There is a worker for each core already.
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new ExtractionException(
                ExtractionFailure.NotInstalled,
                "OCR needs the program Tesseract, which cannot be started. Install it where the file is read, "
                    + $"or start the program that reads it (the proxy, or the extract command) with {Setting}."
            );
        }
    }

    // This runs on the thread that cancels, and so must not throw.
    private static void Stop(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception fault) when (fault is InvalidOperationException or Win32Exception or AggregateException)
        {
            // The process is ending already.
        }
    }

    // A dense page takes long, so the wait counts as progress while Tesseract uses CPU time.
    private static void Wait(Process process, ExtractionBudget budget)
    {
        var used = TimeSpan.Zero;
        while (!process.WaitForExit(ProgressInterval))
        {
            try
            {
                var now = process.TotalProcessorTime;
                if (now > used)
                {
                    budget.ReportProgress();
                }

                used = now;
            }
            catch (Exception fault) when (fault is InvalidOperationException or Win32Exception)
            {
                // The process ended just now.
            }
        }
    }
}
