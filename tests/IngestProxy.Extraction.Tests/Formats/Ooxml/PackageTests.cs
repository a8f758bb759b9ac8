using System.IO.Compression;
using IngestProxy.Extraction.Tests.Containers;
using static IngestProxy.Extraction.Tests.Formats.Ooxml.Package;

namespace IngestProxy.Extraction.Tests.Formats.Ooxml;

public sealed class PackageTests
{
    private const string Inner = @"{\rtf1 Inner}";

    private static readonly Package Described = Word(Paragraph("Body"))
        .Xml("docProps/app.xml", "<Pages>3</Pages><Company>The farm</Company>")
        .Xml(
            "docProps/core.xml",
            "<title>Yields</title><creator>Clerk;Editor</creator><keywords>oats, "
                + "rye</keywords><description>Of the year</description>"
                + "<identifier>Y-1</identifier><lastModifiedBy>Editor</lastModifiedBy>"
                + "<created>2024-05-01T12:00:00+02:00</created>"
                + "<modified>2024-06-01</modified><lastPrinted>0000-00-00T00:00:00Z</lastPrinted>"
        );

    [Fact]
    public void Properties_are_read_and_a_date_that_fits_no_mapping_is_left_out()
    {
        var result = Reader.Read(Described.ToBytes());

        Assert.Equal(
            new Dictionary<Field, string>
            {
                [Field.Title] = "Yields",
                [Field.Author] = "Clerk",
                [Field.Keywords] = "oats, rye",
                [Field.Description] = "Of the year",
                [Field.Identifier] = "Y-1",
                [Field.Modifier] = "Editor",
                [Field.Date] = "2024-05-01T10:00:00Z",
                [Field.Modified] = "2024-06-01T00:00:00Z",
                [Field.Publisher] = "The farm",
            },
            result.Metadata
        );
        Assert.Equal(3, result.Pages);
    }

    [Fact]
    public void No_text_is_read_when_only_properties_are_wanted()
    {
        var result = Reader.Read(Described.ToBytes(), new() { Fields = default(FieldSet).With(Field.Title) });

        Assert.Equal(("", "Yields"), (result.Text, result.Metadata[Field.Title]));
    }

    [Theory]
    [InlineData("package")]
    [InlineData("aFChunk")]
    public void An_embedded_document_adds_its_text(string kind) =>
        Assert.Equal(
            "Outer\nInner\n",
            Word(Paragraph("Outer"))
                .File("word/in.docx", Word(Paragraph("Inner")).ToBytes())
                .Link(kind, "word/in.docx")
                .Text()
        );

    [Theory]
    [InlineData("Package")]
    [InlineData("CONTENTS")]
    [InlineData("\u0001Ole10Native")]
    public void The_file_in_an_ole_object_adds_its_text(string stream)
    {
        var ole = Build.Ole(
            (stream, stream.EndsWith("Native", StringComparison.Ordinal) ? Build.Counted(Build.Packaged(Inner)) : Inner)
        );

        Assert.Equal(
            "Outer\nInner\n",
            Word(Paragraph("Outer")).File("word/ole.bin", ole).Link("oleObject", "word/ole.bin").Text()
        );
    }

    [Fact]
    public void An_external_target_is_never_opened() =>
        Assert.Equal(
            "Outer\n",
            Word(Paragraph("Outer")).File("word/in.rtf", Inner).Link("aFChunk", "word/in.rtf", external: true).Text()
        );

    [Fact]
    public void An_entity_is_never_expanded()
    {
        var xml = $"<!DOCTYPE d [<!ENTITY e 'Secret'>]><d>{Paragraph("Before")}{Paragraph("&e;")}</d>";

        Assert.Equal("Before\n&e;", Reader.Read(Build.Zip(("word/document.xml", xml))).Text.Trim());
    }

    [Fact]
    public void An_encrypted_file_says_that_it_is_locked() =>
        Assert.Equal(
            ExtractionFailure.Locked,
            Assert
                .Throws<ExtractionException>(() =>
                    Reader.Read(Build.Ole(("EncryptionInfo", "a"), ("EncryptedPackage", "b")))
                )
                .Failure
        );

    [Fact]
    public void A_truncated_file_gives_the_text_before_the_cut()
    {
        var file = Word(Paragraph("Kept") + Paragraph("Lost")).ToBytes(CompressionLevel.NoCompression);

        Assert.Equal("Kept", Reader.Read(file[..file.AsSpan().IndexOf("Lost"u8)]).Text.Trim());
    }

    [Fact]
    public void A_file_whose_document_is_not_xml_says_that_it_is_damaged()
    {
        var fault = Assert.Throws<ExtractionException>(() => Reader.Read(Build.Zip(("word/document.xml", "rubbish"))));

        Assert.Equal(ExtractionFailure.Unreadable, fault.Failure);
        Assert.Equal("The Office file is damaged: its document cannot be read.", fault.Message);
    }

    [Theory]
    [InlineData(4, "Head", true)]
    [InlineData(7, "Head\nBo", true)]
    [InlineData(10, "Head\nBody\n", false)]
    public void The_limit_cuts_text_that_was_set_aside_like_any_other(int limit, string expected, bool truncated)
    {
        var document = Word(Paragraph("Body")).Related("header", "word/h.xml", Paragraph("Head"));

        var result = Reader.Read(document.ToBytes(), new() { MaxChars = limit });

        Assert.Equal((expected, truncated), (result.Text, result.Truncated));
    }

    [Fact]
    public void A_body_that_alone_fills_the_limit_is_marked_as_cut()
    {
        var result = Reader.Read(
            Word(Paragraph("Harvest")).Related("header", "word/h.xml", "").ToBytes(),
            new() { MaxChars = 4 }
        );

        Assert.Equal(("Harv", true), (result.Text, result.Truncated));
    }
}
