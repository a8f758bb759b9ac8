using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Tests.Ocr;

namespace IngestProxy.Extraction.Tests.Public;

public sealed class CancellationTests : IDisposable
{
    private const string NeedsShell = "The OCR program that never ends is a shell script.";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public static bool HasShell => !OperatingSystem.IsWindows();

    private string PidFile => Path.Combine(_folder.FullName, "pid");

    // A parser that took this for damage would salvage what it can, and go on.
    [Theory]
    [InlineData("Pdf/libreoffice.pdf")]
    [InlineData("Pdf/restricted-aes-256.pdf")]
    [InlineData("Harbour/object.docx")]
    [InlineData("Harbour/book.xls")]
    [InlineData("Harbour/object.odt")]
    [InlineData("Archives/plain.7z")]
    [InlineData("Archives/files.tar.xz")]
    public void A_parser_stops_once_nobody_waits_for_it(string sample)
    {
        var budget = new ExtractionBudget(new ExtractionOptions())
        {
            Cancellation = new CancellationToken(canceled: true),
        };

        Assert.Throws<OperationCanceledException>(() =>
            DocumentReader.Read(Reader.Sample(sample), new ExtractionRequest(), budget)
        );
    }

    [Fact(Skip = NeedsShell, SkipUnless = nameof(HasShell))]
    [UnsupportedOSPlatform("windows")]
    public async Task Cancelling_ends_the_call_and_the_ocr_program()
    {
        using var stop = new CancellationTokenSource();
        var reading = DocumentReader.ReadAsync(new MemoryStream(Scans.Png), WithEndlessOcr(), stop.Token);
        using var patience = new CancellationTokenSource(Patience);
        while (!File.Exists(PidFile))
        {
            await Task.Delay(20, patience.Token);
        }

        using var program = Process.GetProcessById(
            int.Parse(await File.ReadAllTextAsync(PidFile), CultureInfo.InvariantCulture)
        );

        await stop.CancelAsync();

        var fault = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading.WaitAsync(Patience));
        Assert.Equal(stop.Token, fault.CancellationToken);
        Assert.True(program.WaitForExit(Patience));
    }

    [Fact(Skip = NeedsShell, SkipUnless = nameof(HasShell))]
    [UnsupportedOSPlatform("windows")]
    public async Task A_file_that_takes_too_long_passes_a_limit()
    {
        var options = WithEndlessOcr() with { Timeout = TimeSpan.FromMilliseconds(300) };

        var fault = await Assert.ThrowsAsync<DocumentException>(() =>
            DocumentReader.ReadAsync(new MemoryStream(Scans.Png), options).WaitAsync(Patience)
        );

        Assert.Equal(DocumentFault.LimitExceeded, fault.Fault);
        Assert.Contains("ReadOptions.Timeout", fault.Message, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    [UnsupportedOSPlatform("windows")]
    private ReadOptions WithEndlessOcr()
    {
        var program = Path.Combine(_folder.FullName, "endless");
        File.WriteAllText(
            program,
            $"#!/bin/sh\necho $$ >'{PidFile}.new'\nmv '{PidFile}.new' '{PidFile}'\nexec sleep 300\n"
        );
        File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return new ReadOptions { OcrLanguages = ["en"], TesseractPath = program };
    }
}
