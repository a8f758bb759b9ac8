using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Pipelines.Results;

namespace IngestProxy.Pipelines.Tests.Results;

public sealed class ResultFieldsTests
{
    private const string Date = "2024-05-01";

    private static readonly ExtractionResult Empty = new(
        "text/plain",
        "",
        false,
        null,
        new Dictionary<Field, string>()
    );

    [Theory]
    [InlineData("2024-05-01", "2024-05-01 ")]
    [InlineData("2024-05", "2024-05 ")]
    [InlineData("2024-05-01T10:00:00.5+02:00", "2024-05-01T10:00:00.5+02:00 ")]
    [InlineData("2024/05/01 10:00:00", "2024/05/01 10:00:00 ")]
    [InlineData("2024", "2024")]
    [InlineData("2024-1234", "2024-1234")]
    [InlineData("2024-05-01 at noon", "2024-05-01 at noon")]
    public void Only_what_a_cluster_would_take_for_a_date_gets_a_space(string value, string expected) =>
        Assert.Equal(expected, ClusterLimits.GuardDate(value));

    [Fact]
    public void Every_string_of_the_details_is_guarded()
    {
        const string Guarded = Date + " ";
        var details = new FileDetails
        {
            Pages = [new PageText(1, Date)],
            Mail = new MailSummary { Subject = Date },
            Embedded = [new EmbeddedFile(Date, Date, Date, null)],
            Properties = [new FileProperty(Date, Date)],
            Markdown = Date,
            Passages = [new Passage(Date, [Date], 1, 1, Date)],
        };

        var guarded = ClusterLimits.GuardDates(Empty with { Details = details }, maxChars: 100).Details;

        Assert.Equal((Guarded, Guarded, Guarded), (guarded.Pages[0].Content, guarded.Mail!.Subject, guarded.Markdown));
        Assert.Equal(new EmbeddedFile(Guarded, Guarded, Guarded, null), guarded.Embedded[0]);
        Assert.Equal(new FileProperty(Guarded, Guarded), guarded.Properties[0]);
        Assert.Equal(
            (Guarded, Guarded, Guarded),
            (guarded.Passages[0].Text, guarded.Passages[0].Headings[0], guarded.Passages[0].File)
        );
    }

    [Fact]
    public void The_space_counts_toward_the_limit()
    {
        var result = ClusterLimits.GuardDates(
            Empty with
            {
                Details = new FileDetails { Pages = [new PageText(1, Date)] },
            },
            Date.Length
        );

        Assert.Equal(("2024-05-0 ", true), (result.Details.Pages[0].Content, result.Truncated));
    }

    [Theory]
    [InlineData(true, false, 8000)]
    [InlineData(false, true, 8000)]
    [InlineData(true, true, 4000)]
    public void The_lists_together_stay_within_a_clusters_nested_objects(bool wantsPages, bool wantsPassages, int each)
    {
        var fields = FieldSet.Of(
            wantsPages ? Field.PageTexts : Field.Content,
            wantsPassages ? Field.Passages : Field.Content
        );

        Assert.Equal(
            new ListLimits(each, each, 1000, 1000),
            new ExtractionRequest { Fields = fields }
                .WithListLimits()
                .Lists
        );
    }

    [Fact]
    public void Gaps_are_a_list_that_is_absent_when_empty()
    {
        var request = new ExtractionRequest { Fields = FieldSet.Of(Field.Gaps) };

        var (name, value) = Assert.Single(ResultFields.Of(Empty with { Gaps = Gaps.Unsupported }, request));

        Assert.Equal(("gaps", "unsupported"), (name, Assert.Single((List<object>)value)));
        Assert.Empty(ResultFields.Of(Empty, request));
    }
}
