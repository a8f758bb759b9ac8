using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Xml;

public sealed class XmlTests
{
    [Theory]
    [InlineData("<a x='no'><b>one</b><c><![CDATA[<two>]]></c><!-- no --></a>", "one <two>")]
    [InlineData("<!DOCTYPE a [<!ENTITY co 'Harbour Ltd'>]><a>&co;</a>", "Harbour Ltd")]
    [InlineData("<a><b>fish & chips</b><c>caf&eacute;</d><x:e>cut off", "fish & chips café cut off")]
    public void Xml_gives_the_text_of_its_elements_even_when_malformed(string xml, string text) =>
        Assert.Equal(text, Read(xml).Text.Trim());

    [Theory]
    [InlineData("windows-1251", 1251, "да")]
    [InlineData("UTF-8", 1200, "да")]
    [InlineData("UTF-16", 65001, "да")]
    [InlineData("UTF-8", 1252, "Köln")]
    public void Xml_is_read_in_the_encoding_that_it_really_has(string declared, int codePage, string text)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        Assert.Equal(
            $" {text}\n",
            Reader.Read(encoding.GetBytes($"<?xml version='1.0' encoding='{declared}'?><a>{text}</a>")).Text
        );
    }

    [Fact]
    public void Dublin_Core_elements_become_fields()
    {
        var result = Read(
            """
            <a xmlns:d="http://purl.org/dc/elements/1.1/"><title>no</title><d:title>Tides</d:title>
            <d:creator><list><item>First</item><item>Second</item></list></d:creator><d:date>spring</d:date></a>
            """
        );

        Assert.Equal(
            new Dictionary<Field, string> { [Field.Title] = "Tides", [Field.Author] = "First" },
            result.Metadata
        );
    }

    [Fact]
    public void An_external_entity_is_never_opened()
    {
        var secret = Path.GetTempFileName();
        File.WriteAllText(secret, "secret");

        var result = Read(
            $"<!DOCTYPE a SYSTEM '{new Uri(secret)}' [<!ENTITY e SYSTEM '{new Uri(secret)}'>]><a>in&e;side</a>"
        );

        File.Delete(secret);
        Assert.Equal(" inside\n", result.Text);
    }

    [Fact]
    public void An_entity_bomb_is_left_unexpanded()
    {
        var entities = Enumerable
            .Range(1, 9)
            .Select(n => $"<!ENTITY e{n} '{string.Concat(Enumerable.Repeat($"&e{n - 1};", 10))}'>");

        var result = Read($"<!DOCTYPE a [<!ENTITY e0 'ha'>{string.Concat(entities)}]><a>&e9; after</a>");

        Assert.Equal("&e9; after", result.Text.Trim());
    }

    private static ExtractionResult Read(string xml) =>
        Reader.Read(Encoding.UTF8.GetBytes("<?xml version='1.0'?>" + xml), new ExtractionRequest { MaxChars = -1 });
}
