using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Tests.Reading;

public sealed class ReadingTests
{
    [Fact]
    public void Control_characters_and_lone_surrogates_are_replaced_but_a_pair_written_in_halves_is_kept()
    {
        var sink = new TextSink(-1);

        foreach (var unit in "a\0\t\f\uDC00😀\uD800")
        {
            sink.Append(unit);
        }

        Assert.Equal("a\uFFFD\t\n\uFFFD😀\uFFFD", sink.ToString());
    }

    [Fact]
    public void A_cut_never_splits_a_surrogate_pair()
    {
        var result = Reader.Read([.. "a😀b"u8], new ExtractionRequest { MaxChars = 2 });

        Assert.Equal(("a", true), (result.Text, result.Truncated));
    }

    [Theory]
    [InlineData("2024-05-01T12:00:00.1234567890+02:00", "2024-05-01T10:00:00Z")]
    [InlineData("2024-05-01 10:00", "2024-05-01T10:00:00Z")]
    [InlineData("2024", "2024-01-01T00:00:00Z")]
    [InlineData("0000-00-00T00:00:00Z", null)]
    [InlineData("9999-12-31T23:59:59-05:00", null)]
    [InlineData("2023-02-29", null)]
    [InlineData("01/02/2024", null)]
    [InlineData("10:00", null)]
    public void A_date_fits_a_date_mapping_or_is_left_out(string given, string? kept)
    {
        var metadata = new DocumentMetadata();

        metadata.Set(Field.Modified, given);

        Assert.Equal(kept, metadata.Values.GetValueOrDefault(Field.Modified));
    }

    [Fact]
    public void Each_bad_setting_is_named()
    {
        var options = new ExtractionOptions
        {
            Workers = -1,
            Timeout = TimeSpan.FromDays(30),
            StallTimeout = TimeSpan.Zero,
            MaxEmbeddingDepth = -1,
            MaxInflatedBytes = 0,
        };

        Assert.Empty(new ExtractionOptions().Validate());
        Assert.Equal(
            [
                "Extraction:Workers",
                "Extraction:Timeout",
                "Extraction:StallTimeout",
                "Extraction:MaxEmbeddingDepth",
                "Extraction:MaxInflatedBytes",
            ],
            options.Validate().Select(message => message.Split(' ')[0])
        );
    }

    [Theory]
    [InlineData("2024-05-01T10:00:00.25", "2024-05-01T10:00:00.25")]
    [InlineData("2024", "2024")]
    [InlineData("2024-05-01T10:00+02:00", "2024-05-01T08:00:00Z")]
    [InlineData("0000-00-00T00:00:00", null)]
    [InlineData("2024-02-30", null)]
    public void A_date_stays_as_it_is_written_only_if_a_date_mapping_takes_it(string written, string? expected)
    {
        var metadata = new DocumentMetadata();

        metadata.SetAsWritten(Field.Date, written);

        Assert.Equal(expected, metadata.Values.GetValueOrDefault(Field.Date));
    }
}
