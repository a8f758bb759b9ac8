using System.Text;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

/// <summary>A PDF of which a part was lost says so, and no other does.</summary>
public sealed class PdfGapTests
{
    private const string Resources =
        "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>/XObject<</X 6 0 R>>>>";

    private static readonly string Lines =
        "BT /F 12 Tf 14 TL 50 700 Td "
        + string.Concat(Enumerable.Range(0, 400).Select(line => $"(Line {line * 7919}) ' "))
        + "ET";

    private static readonly string TwoStreams = Text(
        new PdfBuilder
        {
            Content = "(First) Tj",
            Page = "/Contents[4 0 R 6 0 R]",
            Objects = [PdfBuilder.Deflated(Lines)],
        }
    );

    [Fact]
    public void A_sound_file_has_no_gap_though_pdfium_reads_it()
    {
        Assert.Equal(Gaps.None, GapsOf(TwoStreams));
        Assert.Equal(Gaps.None, GapsOf(Text(new PdfBuilder { Content = "(one) Tj nonsense (two) '" })));
        Assert.Equal(Gaps.None, GapsOf(Text(new PdfBuilder { Content = "(one) Tj", Page = "/Annots[99 0 R]" })));
    }

    [Fact]
    public void A_repair_that_loses_nothing_leaves_no_gap()
    {
        Assert.Equal(Gaps.None, GapsOf(TwoStreams.Replace("1.6\n", "1.6\n%shifted\n")));
        Assert.Equal(Gaps.None, GapsOf(Before("xref", TwoStreams)));
    }

    [Fact]
    public void Content_without_its_checksum_leaves_no_gap() =>
        Assert.Equal(Gaps.None, GapsOf(WithContent(PdfBuilder.Deflated(Lines, packed => packed[..^4]))));

    [Fact]
    public void Content_that_is_cut_short_gives_its_start_and_a_gap()
    {
        var pdf = WithContent(PdfBuilder.Deflated(Lines, packed => packed[..(packed.Length / 2)]));

        Assert.Equal(Gaps.Damaged, GapsOf(pdf));
        Assert.Equal(Gaps.Damaged, GapsOf(pdf.Replace("1.6\n", "1.6\n%shifted\n")));
        Assert.Contains("Line 7919", Reader.Read(Encoding.Latin1.GetBytes(pdf)).Text);
    }

    [Theory]
    [InlineData("/FlateDecode")]
    [InlineData("/Unknown")]
    public void Content_that_cannot_be_decoded_leaves_a_gap(string filter) =>
        Assert.Equal(
            Gaps.Damaged,
            GapsOf(WithContent(PdfBuilder.Stream("x\u009C\u00FF\u00FF noise", "/Filter" + filter)))
        );

    [Theory]
    [InlineData("/X Do", true)]
    [InlineData("nonsense", false)]
    public void A_damaged_form_leaves_a_gap_only_if_it_is_drawn(string content, bool isDrawn)
    {
        var form = PdfBuilder.Stream("noise", "/Subtype/Form/BBox[0 0 9 9]/Filter/FlateDecode");
        var pdf = new PdfBuilder
        {
            Content = "(one) Tj " + content,
            Page = Resources,
            Objects = [form],
        };

        Assert.Equal(isDrawn ? Gaps.Damaged : Gaps.None, GapsOf(Text(pdf)));
    }

    [Fact]
    public void A_file_that_is_cut_short_within_its_objects_has_a_gap()
    {
        Assert.Equal(Gaps.Damaged, GapsOf(Before("6 0 obj", TwoStreams)));
        Assert.Equal(Gaps.Damaged, GapsOf(TwoStreams[..^600]));
        Assert.Equal(Gaps.Damaged, GapsOf(Before("xref", TwoStreams).Replace("/Catalog", "/Lost")));
        Assert.Equal(Gaps.Damaged, GapsOf(TwoStreams + "\n4 0 obj <</Length 90>>stream\nBT"));
    }

    [Theory]
    [InlineData("/Kids[3 0 R 99 0 R]/Count 2")]
    [InlineData("/Kids[3 0 R 7 0 R]/Count 1")]
    public void A_page_that_is_missing_or_not_counted_leaves_a_gap(string tree) =>
        Assert.Equal(
            Gaps.Damaged,
            GapsOf(
                Text(
                    new PdfBuilder
                    {
                        Content = "(one) Tj",
                        Catalog = "/Pages 6 0 R",
                        Objects = [$"<</Type/Pages{tree}>>", "<</Type/Page/Parent 6 0 R/Contents 4 0 R>>"],
                    }
                )
            )
        );

    [Fact]
    public void An_attachment_that_is_cut_short_leaves_a_gap() =>
        Assert.Equal(
            Gaps.Damaged,
            GapsOf(
                Text(
                    new PdfBuilder
                    {
                        Content = "(one) Tj",
                        Catalog = "/AF[<</F(a.txt)/EF<</F 6 0 R>>>>]",
                        Objects = [PdfBuilder.Deflated(Lines, packed => packed[..200])],
                    }
                )
            )
        );

    private static string WithContent(string stream) =>
        Text(
            new PdfBuilder
            {
                Content = "(First) Tj",
                Page = "/Contents[4 0 R 6 0 R]",
                Objects = [stream],
            }
        );

    private static string Before(string marker, string pdf) => pdf[..pdf.IndexOf(marker, StringComparison.Ordinal)];

    private static string Text(PdfBuilder pdf) => Encoding.Latin1.GetString(pdf.Build());

    private static Gaps GapsOf(string pdf)
    {
        lock (Reader.OneAtATime)
        {
            var budget = new ExtractionBudget(new ExtractionOptions());
            var result = DocumentReader.Read(Encoding.Latin1.GetBytes(pdf), new ExtractionRequest(), budget);
            Assert.NotEmpty(result.Text.Trim());
            return budget.Gaps;
        }
    }
}
