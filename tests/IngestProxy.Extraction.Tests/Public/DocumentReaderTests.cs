using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Pdf;
using IngestProxy.Extraction.Tests.Ocr;

namespace IngestProxy.Extraction.Tests.Public;

public sealed class DocumentReaderTests
{
    private static readonly string SampleFolder = Path.Combine(AppContext.BaseDirectory, "Samples");

    private static readonly byte[] TwoFiles = Build.Zip(("a.txt", "First of two"), ("b.txt", "Second of two"));

    [Fact]
    public async Task A_pdf_gives_its_text_markdown_passages_and_metadata()
    {
        var pdf = new PdfBuilder
        {
            Content = "(High water at *noon*) Tj",
            Info = "/Title(Tides)/Creator(Writer)",
        }.Build();

        var document = await ReadAsync(pdf);

        Assert.Equal(
            ("application/pdf", 1, false, Gaps.None),
            (document.ContentType, document.Pages, document.Truncated, document.Gaps)
        );
        Assert.Equal("High water at *noon*", document.Text);
        Assert.Equal(@"High water at \*noon\*", document.Markdown.TrimEnd());
        Assert.Equal(
            (@"High water at \*noon\*", 1),
            (Assert.Single(document.Passages).Text, document.Passages[0].Page)
        );
        Assert.Equal(("Tides", "Writer"), (document.Metadata["title"], document.Metadata["creator_tool"]));
    }

    [Fact]
    public async Task Without_structure_there_is_only_plain_text()
    {
        var document = await ReadAsync("High water"u8.ToArray(), new ReadOptions { IncludeStructure = false });

        Assert.Equal(("High water", "", 0), (document.Text, document.Markdown, document.Passages.Count));
    }

    [Fact]
    public async Task A_stream_that_cannot_seek_is_read_and_left_open_and_its_fault_stays_its_own()
    {
        using var packed = new MemoryStream(Reader.Sample("Harbour/note.txt.gz"));
        using var stream = new GZipStream(packed, CompressionMode.Decompress);
        using var broken = new GZipStream(
            new MemoryStream("not packed at all"u8.ToArray()),
            CompressionMode.Decompress
        );

        var document = await DocumentReader.ReadAsync(stream);

        Assert.StartsWith("text/plain", document.ContentType, StringComparison.Ordinal);
        Assert.True(stream.CanRead);
        await Assert.ThrowsAsync<InvalidDataException>(() => DocumentReader.ReadAsync(broken));
    }

    [Fact]
    public async Task The_name_of_a_file_on_disk_settles_its_type()
    {
        var folder = Directory.CreateTempSubdirectory();
        var path = Path.Combine(folder.FullName, "tides.csv");
        await File.WriteAllTextAsync(path, "noon");

        var named = await DocumentReader.ReadFileAsync(path);
        var renamed = await DocumentReader.ReadFileAsync(path, new() { Name = "a.txt" });
        folder.Delete(recursive: true);

        Assert.StartsWith("text/csv", named.ContentType, StringComparison.Ordinal);
        Assert.StartsWith("text/plain", renamed.ContentType, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_file_that_was_not_read_whole_says_so()
    {
        var cut = await ReadAsync("High water at noon"u8.ToArray(), new ReadOptions { MaxChars = 4 });
        var shallow = await ReadAsync(TwoFiles, new ReadOptions { MaxEmbeddingDepth = 0 });

        Assert.Equal(("High", true), (cut.Text, cut.Truncated));
        Assert.Equal(Gaps.TooDeep, shallow.Gaps);
        Assert.Equal(Gaps.NeedsOcr, (await ReadAsync(Scans.Png)).Gaps);
    }

    [Fact]
    public async Task A_stated_charset_is_used()
    {
        var document = await ReadAsync([0xCC, 0xE8, 0xF0], new ReadOptions { Charset = "windows-1251" });

        Assert.Equal("Мир", document.Text);
    }

    [Fact]
    public async Task Each_fault_has_its_kind_and_names_the_option_that_helps()
    {
        var lacksOcr = new ReadOptions { OcrLanguages = ["en"], TesseractPath = "/no/such/program" };

        await AssertFailsAsync(DocumentFault.Damaged, "damaged", "%PDF-1.4\n"u8.ToArray(), new());
        await AssertFailsAsync(DocumentFault.Locked, "needs a password", Reader.Sample("Pdf/user-password.pdf"), new());
        await AssertFailsAsync(
            DocumentFault.Locked,
            "is wrong",
            Reader.Sample("Pdf/user-password.pdf"),
            new() { Password = "guess" }
        );
        await AssertFailsAsync(
            DocumentFault.LimitExceeded,
            "ReadOptions.MaxArchiveEntries",
            TwoFiles,
            new() { MaxArchiveEntries = 1 }
        );
        await AssertFailsAsync(
            DocumentFault.LimitExceeded,
            "ReadOptions.MaxInflatedBytes",
            TwoFiles,
            new() { MaxInflatedBytes = 5 }
        );
        await AssertFailsAsync(DocumentFault.Unavailable, "ReadOptions.TesseractPath", Scans.Png, lacksOcr);
    }

    [Fact]
    public async Task An_option_out_of_range_is_refused_by_its_name()
    {
        (string Name, ReadOptions Options)[] cases =
        [
            ("PassageChars", new() { PassageChars = 99 }),
            ("PassageOverlap", new() { PassageOverlap = 1500 }),
            ("MaxChars", new() { MaxChars = -2 }),
            ("Charset", new() { Charset = "runes" }),
            ("OcrLanguages", new() { OcrLanguages = ["../eng"] }),
            ("Timeout", new() { Timeout = TimeSpan.MaxValue }),
            ("MaxInflatedBytes", new() { MaxInflatedBytes = 0 }),
            ("MaxArchiveEntries", new() { MaxArchiveEntries = 0 }),
            ("MaxEmbeddingDepth", new() { MaxEmbeddingDepth = 101 }),
            ("TesseractPath", new() { TesseractPath = "" }),
        ];

        foreach (var (name, options) in cases)
        {
            var refusal = await Assert.ThrowsAsync<ArgumentException>(() => ReadAsync(TwoFiles, options));
            Assert.StartsWith($"ReadOptions.{name} must", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Printed_options_hold_no_password() =>
        Assert.Equal(
            "ReadOptions { Name = a.pdf }",
            new ReadOptions { Name = "a.pdf", Password = "secret" }.ToString()
        );

    // The samples include PDFs that only PDFium reads, and it would crash if two threads were in it.
    [Fact]
    public async Task Many_threads_in_another_culture_get_what_one_thread_does()
    {
        var files = Directory
            .GetFiles(SampleFolder, "*", SearchOption.AllDirectories)
            .Select(File.ReadAllBytes)
            .ToList();
        var pdfs = Directory.GetFiles(Path.Combine(SampleFolder, "Pdf")).Select(File.ReadAllBytes);
        files.AddRange(pdfs.Select(WithWrongCrossReferences));
        var expected = new List<string>();
        foreach (var file in files)
        {
            expected.Add(await DescribeAsync(file));
        }

        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NegativeSign = "−";
        CultureInfo.CurrentCulture = culture;
        var rounds = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.WhenAll(files.Select(DescribeAsync))));

        Assert.All(rounds, found => Assert.Equal(expected, found));
    }

    private static byte[] WithWrongCrossReferences(byte[] pdf) =>
        Encoding.Latin1.GetBytes(
            Encoding.Latin1.GetString(pdf).Replace("startxref\n", "startxref\n9", StringComparison.Ordinal)
        );

    private static async Task<string> DescribeAsync(byte[] file)
    {
        try
        {
            return JsonSerializer.Serialize(await ReadAsync(file));
        }
        catch (DocumentException fault)
        {
            return fault.Message;
        }
    }

    private static async Task AssertFailsAsync(DocumentFault kind, string words, byte[] file, ReadOptions options)
    {
        var fault = await Assert.ThrowsAsync<DocumentException>(() => ReadAsync(file, options));

        Assert.Equal(kind, fault.Fault);
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    private static Task<ExtractedDocument> ReadAsync(byte[] file, ReadOptions? options = null) =>
        DocumentReader.ReadAsync(new MemoryStream(file), options);
}
