using IngestProxy.Extraction.Tests.Details;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

/// <summary>LibreOffice has converted the three flat files in <c>Samples/Structure</c> to the others.</summary>
public sealed class SameInEveryFormatTests
{
    private const string Link = "[tide table](https://example.org/tides)";

    [Theory]
    [InlineData("fodt")]
    [InlineData("odt")]
    [InlineData("docx")]
    [InlineData("doc", "")] // LibreOffice does not save the alternative text there.
    [InlineData("rtf")]
    [InlineData("html")]
    public void A_document_gives_the_same_markdown(string format, string picture = "A red buoy\n\n") =>
        Assert.Equal(
            $"""
            # Harbour guide

            Read the {Link} first, then cast off.

            - Ropes
              - Spare rope
            - Fenders

            To moor:

            3. Slow down
               - a. Look astern
            4. Tie up

            {picture}## Fees

            | Berth | Day | Week |
            | --- | --- | --- |
            | Closed for repairs |  | none |
            | North | 12 | 70 |
            |  |  | 65 |

            ```
            call 16
              then 12
            ```

            Fuel[1] is sold at the quay.

            [1] Diesel only.
            """,
            Structured.Markdown(Reader.Sample($"Structure/guide.{format}"))
        );

    [Theory]
    [InlineData("fodt")]
    [InlineData("odt")]
    [InlineData("docx")]
    [InlineData("doc")]
    [InlineData("rtf")]
    public void A_document_gives_the_same_pages(string format)
    {
        var file = Reader.Sample($"Structure/guide.{format}");

        var passages = Structured.Read(file).Details.Passages;

        Assert.Equal(["1-1", "2-2"], passages.Select(passage => $"{passage.Page}-{passage.PageEnd}"));
        Assert.StartsWith("Fees", Detailed.Read(file).Details.Pages[1].Content.Trim(), StringComparison.Ordinal);
    }

    // An xls keeps a comment's author apart from its text.
    [Theory]
    [InlineData("fods", "Ann: ")]
    [InlineData("ods", "Ann: ")]
    [InlineData("xlsx", "Ann: ")]
    [InlineData("xls", "")]
    public void A_workbook_gives_the_same_markdown(string format, string author) =>
        Assert.Equal(
            $"""
            # Fees

            Fees of the season

            | Berth | Day | Week |
            | --- | --- | --- |
            | North |  | 70 |
            | South | 9 | 9 |

            | Help | Where |
            | --- | --- |
            | Tides | {Link} |

            {author}Paid ahead

            # Notes

            Closed in winter
            """,
            Structured.Markdown(Reader.Sample($"Structure/fees.{format}"))
        );

    [Theory]
    [InlineData("fodp")]
    [InlineData("odp")]
    [InlineData("pptx")]
    [InlineData("ppt")]
    public void A_presentation_gives_the_same_markdown(string format) =>
        Assert.Equal(
            $"""
            # What to bring

            - Ropes
              - Spare rope
            - Fenders

            Show the rope.

            # Fees

            - See the {Link} too.

            | Berth | Day |
            | --- | --- |
            | North | twelve |
            """,
            Structured.Markdown(Reader.Sample($"Structure/talk.{format}"))
        );
}
