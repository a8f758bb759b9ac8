using System.IO.Compression;
using System.Text;
using IngestProxy.Extraction.Tests.Formats.Office;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Containers;

public sealed class GapTests
{
    private static readonly string Words = string.Join(' ', Enumerable.Range(0, 3000));

    public static TheoryData<string> SoundFiles =>
        [
            "Harbour/report.docx",
            "Harbour/report.doc",
            "Harbour/report.rtf",
            "Harbour/book.xlsx",
            "Harbour/book.xls",
            "Harbour/book.ods",
            "Harbour/deck.pptx",
            "Harbour/deck.odp",
            "Harbour/deck.fodp",
            "Harbour/note.txt.gz",
            "Archives/files.tar.xz",
            "Archives/files.tar.bz2",
        ];

    [Theory]
    [MemberData(nameof(SoundFiles))]
    public void A_sound_file_has_no_gap_wherever_its_text_is_cut(string name) =>
        Assert.All([-1, 0, 3, 20], limit =>
            Assert.Equal(
                Gaps.None,
                Reader.ReadWithGaps(Reader.Sample(name), new ExtractionRequest { MaxChars = limit }).Gaps
            )
        );

    [Theory]
    [MemberData(nameof(SoundFiles))]
    public void A_file_that_is_cut_off_never_loses_text_in_silence(string name)
    {
        var file = Reader.Sample(name);
        var whole = Reader.Read(file).Text;
        for (var tenths = 3; tenths < 10; tenths++)
        {
            (string Text, Gaps Gaps) part = default;
            var fault = Record.Exception(() => part = Reader.ReadWithGaps(file[..(file.Length * tenths / 10)]));

            var isRefused = fault is ExtractionException { Failure: ExtractionFailure.Unreadable };
            Assert.True(
                isRefused || part.Gaps.HasFlag(Gaps.Damaged) || part.Text == whole,
                $"At {tenths} tenths: {fault}"
            );
        }
    }

    [Theory]
    [InlineData(@"{\rtf1 a{\b b}}", Gaps.None)]
    [InlineData(@"{\rtf1 a{\b b}", Gaps.None)]
    [InlineData(@"{\rtf1 a{\b b", Gaps.Damaged)]
    [InlineData(@"{\rtf1 a}b\par}", Gaps.Damaged)]
    [InlineData("<?xml version='1.0'?><a>fish & chips</a>", Gaps.None)]
    [InlineData("<?xml version='1.0'?><a><a>fish</a> and", Gaps.Damaged)]
    [InlineData("BEGIN:VCARD\nFN:A", Gaps.Damaged)]
    [InlineData("From: a\nTo: b\nContent-Type: multipart/mixed; boundary=x\n\n--x\n\nHi\n--x--\n", Gaps.None)]
    [InlineData("From: a\nTo: b\nContent-Type: multipart/mixed; boundary=x\n\n--x\n\nHi", Gaps.Damaged)]
    [InlineData("From: a\nTo: b\nContent-Type: multipart/encrypted; boundary=x\n\n--x\n\nHi\n--x--\n", Gaps.Locked)]
    internal void A_text_has_a_gap_only_if_a_part_of_it_is_missing(string text, Gaps gaps) =>
        Assert.Equal(gaps, Reader.ReadWithGaps(Encoding.UTF8.GetBytes(text)).Gaps);

    [Fact]
    public void A_part_that_is_missing_or_cut_off_is_a_gap()
    {
        var body = Package.Paragraph("Body");
        Package[] documents =
        [
            Package.Word(body).Link("header", "word/lost.xml"),
            Package.Word(body).Link("package", "word/lost.xlsx"),
            Package.Word(body).File("word/h.xml", "<hdr><p>").Link("header", "word/h.xml"),
        ];

        Assert.All(documents, document => Assert.Equal(Gaps.Damaged, Reader.ReadWithGaps(document.ToBytes()).Gaps));
    }

    [Fact]
    public void A_gzip_file_may_have_several_members_and_padding_but_must_end_its_last()
    {
        using var file = new MemoryStream();
        using (var gzip = new GZipStream(file, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.ASCII.GetBytes(Words));
        }

        var member = file.ToArray();

        Assert.Equal(($"{Words}{Words}\n", Gaps.None), Reader.ReadWithGaps([.. member, .. member]));
        Assert.Equal(($"{Words}\n", Gaps.None), Reader.ReadWithGaps([.. member, .. new byte[100]]));
        Assert.All([4, 8, 9, 500], cut => Assert.Equal(Gaps.Damaged, Reader.ReadWithGaps(member[..^cut]).Gaps));
    }

    [Fact]
    public void An_entry_that_unpacks_to_less_than_it_should_is_a_gap()
    {
        var file = Build.Zip(("a.txt", Words));
        Raw.I32(500).CopyTo(file, file.AsSpan().IndexOf("PK\x01\x02"u8) + 20);

        Assert.Equal(Gaps.Damaged, Reader.ReadWithGaps(file).Gaps);
    }

    [Fact]
    public void A_sheet_or_a_shared_string_that_is_missing_is_a_gap()
    {
        static Package Book(string link) =>
            new Package("xl/workbook.xml", "ms-excel.sheet.macroEnabled.main+xml").Xml(
                "xl/workbook.xml",
                $"<sheet name='A' r:id='xl/s.xml'/><sheet name='B' r:id='{link}'/>"
            );
        static Gaps GapsOf(Package book, string cell) =>
            Reader.ReadWithGaps(book.Related("worksheet", "xl/s.xml", $"<row>{cell}</row>").ToBytes()).Gaps;

        Assert.Equal(Gaps.None, GapsOf(Book(""), "<c><v>1</v></c>"));
        Assert.Equal(Gaps.Damaged, GapsOf(Book("lost"), "<c><v>1</v></c>"));
        Assert.Equal(Gaps.Damaged, GapsOf(Book(""), "<c t='s'><v>1</v></c>"));
    }

    [Fact]
    public void An_empty_file_in_an_archive_is_no_damage() =>
        Assert.Equal(("a.doc\n", Gaps.None), Reader.ReadWithGaps(Build.Zip(("a.doc", ""))));

    [Fact]
    public void The_notice_of_a_document_under_rights_management_is_not_its_text()
    {
        using var file = new MemoryStream();
        file.Write(Reader.Sample("Harbour/report.doc"));
        file.Position = 0;
        using (var root = OpenMcdf.RootStorage.Open(file, OpenMcdf.StorageModeFlags.LeaveOpen))
        {
            root.CreateStream("\tDRMContent").Dispose();
        }

        Assert.Equal(Gaps.Locked, Reader.ReadWithGaps(file.ToArray()).Gaps);
    }

    [Theory]
    [InlineData("locked.7z", null)]
    [InlineData("locked.7z", "wrong")]
    [InlineData("aes.zip", null)]
    [InlineData("zipcrypto.zip", "wrong")]
    public void A_locked_entry_is_no_damage(string name, string? password) =>
        Assert.Equal(
            Gaps.Locked,
            Reader.ReadWithGaps(Reader.Sample("Archives/" + name), new ExtractionRequest { Password = password }).Gaps
        );
}
