using System.Text;
using System.Xml.Linq;
using CsCheck;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Tests.Formats.Ooxml;

public sealed class PartReaderTests
{
    [Fact]
    public void An_element_has_no_attributes_once_the_part_has_ended()
    {
        using var xml = new PartReader(() => new MemoryStream([.. "<item id='a'>cut"u8]));

        Assert.True(xml.NextDescendant(PartReader.Document));
        xml.Skip();
        Assert.Null(xml["id"]);
    }

    // csharpier-ignore
    private static readonly string[] Pieces =
    [
        "a", " ", "é", "東", "🌾", "\r\n", "\r", "\n", "&amp;", "&lt;", "&quot;", "&#233;", "&#x1F33E;", "]a", "<b/>",
        "<b c='>' d=\"'\">e</b>",
        "<b c=\"a long value, with > in it\" d='\"'/>",
        "<b c=\">\" >f</b >",
        "<!-- > <t> -->",
        "<?p > ?>",
        "<![CDATA[<&amp;]]]>",
        $"<![CDATA[{new string(']', 700)}]]>",
        new string('é', 300),
    ];

    [Fact]
    public void Text_is_what_a_full_xml_parser_reads_wherever_the_buffers_end() =>
        Gen.Int[0, Pieces.Length - 1]
            .Select(index => Pieces[index])
            .Array[0, 2000]
            .Sample(
                pieces =>
                {
                    var part = $"<t>{string.Concat(pieces)}</t>";
                    Assert.Equal(
                        XElement.Parse(part, LoadOptions.PreserveWhitespace).Value,
                        ValueOf(Encoding.UTF8.GetBytes(part))
                    );
                },
                seed: "0N0XIzNsQ0O2",
                iter: 100,
                threads: 1
            );

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16", false)]
    [InlineData("iso-8859-1", false)]
    [InlineData("windows-1250", false)]
    public void A_part_in_another_encoding_gives_the_same_words(string name, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var part = encoding.GetBytes($"<?xml version='1.0' encoding='{name}'?>\r\n<t>café</t>");

        Assert.Equal("café", ValueOf(marked ? [.. encoding.Preamble, .. part] : part));
    }

    [Fact]
    public void A_stray_byte_or_ampersand_costs_no_other_text() =>
        Assert.Equal("oats & \uFFFD rye", ValueOf([.. "<t>oats & "u8, 0xFF, .. " rye</t>"u8]));

    [Fact]
    public void Attributes_are_found_by_their_local_names_after_a_very_long_one()
    {
        var part =
            $"<p:t xmlns:val='no' data='{new string('x', 100_000)}' id='7' r:id = "
            + "\"a&amp;b\"\np:val='it is > \"so\"' xval='no'/>";
        using var xml = new PartReader(() => new MemoryStream(Encoding.UTF8.GetBytes(part)));

        Assert.True(xml.NextDescendant(PartReader.Document));
        Assert.Equal(
            ("t", 7, "a&b", "it is > \"so\"", null),
            (xml.Name, xml.Number("id"), xml.RelationshipId, xml["val"], xml["al"])
        );
    }

    [Fact]
    public void Names_that_end_alike_are_told_apart()
    {
        string[] names = ["footnoteReference", "endxnoteReference", "eference", "Reference", "t", "tt", "é"];
        var part = $"<a>{string.Concat(names.Concat(names).Select(name => $"<w:{name}/>"))}</a>";
        using var xml = new PartReader(() => new MemoryStream(Encoding.UTF8.GetBytes(part)));

        List<string> found = [];
        while (xml.NextDescendant(PartReader.Document))
        {
            found.Add(xml.Name);
        }

        Assert.Equal(["a", .. names, .. names], found);
    }

    private static string ValueOf(byte[] part)
    {
        using var xml = new PartReader(() => new MemoryStream(part));
        Assert.True(xml.NextDescendant(PartReader.Document));
        return xml.ReadValue().ToString();
    }
}
