using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Details;

namespace IngestProxy.Extraction.Tests.Formats.IWork;

public sealed class IWorkTests
{
    [Fact]
    public void Pages_gives_its_text_then_its_notes_and_no_placeholders() =>
        Assert.Equal(
            "head\nbody\ttext\nnote\n",
            Read(
                "sl",
                """
                <sl:section-prototypes><sf:p>template</sf:p></sl:section-prototypes><sf:headers><sf:p>head</sf:p></sf:headers>
                <sf:footnotes><sf:p>note</sf:p></sf:footnotes><sf:p>body<sf:tab/>text<sf:ghost-text>Lorem</sf:ghost-text><sf:br/></sf:p>
                """
            ).Text
        );

    [Fact]
    public void Numbers_gives_its_tables_and_the_properties_after_them()
    {
        var result = Read(
            "ls",
            """
            <ls:workspace><sf:tabular-model sf:name="Costs"><sf:t><sf:ct sfa:s="R&amp;D"/></sf:t><sf:n sf:v="12.5"/></sf:tabular-model>
            </ls:workspace><sf:metadata><sf:title><sf:string sfa:string="Budget"/></sf:title></sf:metadata>
            """
        );

        Assert.Equal(("Costs\n\tR&D\t12.5\n", "Budget", 1), (result.Text, result.Metadata[Field.Title], result.Pages));
        Assert.Equal([new FileProperty("title", "Budget")], result.Details.Properties);
    }

    [Fact]
    public void Keynote_gives_its_slides_with_their_notes()
    {
        var result = Read(
            "keynote2",
            "<key:slide><sf:p>one</sf:p><key:notes><sf:p>say</sf:p></key:notes></key:slide><key:slide/>"
        );

        Assert.Equal(("one\nsay\n", 2), (result.Text, result.Pages));
        Assert.Equal([new PageText(1, "one\nsay")], result.Details.Pages);
    }

    [Fact]
    public void A_document_of_a_later_iWork_has_no_text() =>
        Assert.Equal("", Reader.Read(Build.Zip(("Index/Document.iwa", "data"))).Text);

    private static ExtractionResult Read(string program, string content) =>
        Detailed.Read(
            Build.Zip(
                ("buildVersionHistory.plist", ""),
                (
                    "index.xml",
                    $"""<document xmlns="http://developer.apple.com/namespaces/{program}">{content}</document>"""
                )
            )
        );
}
