using System.Text.Json;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Jobs;
using IngestProxy.Workers.Frames;

namespace IngestProxy.Tests.Jobs;

public sealed class FileMessageTests
{
    [Fact]
    public void Every_part_of_a_request_reaches_the_worker()
    {
        var sent = new ExtractionRequest
        {
            MaxChars = 7,
            Name = "a.txt",
            Password = "open",
            Charset = "gbk",
            OcrLanguages = "deu",
            OcrReadsAllPictures = true,
            Fields = FieldSet.Of(Field.Sha256),
            Passages = new PassageOptions(200, 20),
            Lists = new ListLimits(1, 2, 3, 4),
            GuessesLanguage = true,
            Types = new TypeFilter(
                [
                    ["text/*"],
                ],
                ElasticsearchOnly: true
            )
            {
                Forbidden = ["text/csv"],
            },
            SkippedNames = new NameFilter(["*.log"]),
            OnlyDetects = true,
        };

        var message = FileRequest.Of(sent, new ExtractionOptions { PdfFastPath = false });

        // A part that is added to the request fails here until it has a value above.
        Assert.All(typeof(ExtractionRequest).GetProperties(), part =>
            Assert.NotEqual(part.GetValue(new ExtractionRequest()), part.GetValue(sent))
        );
        Assert.Equal(JsonSerializer.Serialize(sent), JsonSerializer.Serialize(message.ToRequest()));
        Assert.False(message.ToOptions().PdfFastPath);
    }

    [Fact]
    public void Long_markdown_comes_back_whole_though_it_travels_in_pieces()
    {
        var markdown = "#" + string.Concat(Enumerable.Repeat("🌊", 100_000));
        var result = new ExtractionResult("text/plain", "", false, null, new Dictionary<Field, string>())
        {
            Details = new() { Markdown = markdown },
        };

        var sent = HeaderJson.Write(FileAnswer.Of(result), FileHandlerJson.Default.FileAnswer);

        Assert.Equal(
            markdown,
            HeaderJson.Read(sent.Span, FileJobJson.Default.FileAnswer).ToResult("").Details.Markdown
        );
    }

    [Fact]
    public void The_stack_of_a_bug_comes_back_with_a_result_or_an_error()
    {
        var salvaged = new ExtractionResult("text/plain", "", false, null, new Dictionary<Field, string>())
        {
            BugStack = "at A",
        };
        var failed = new FileAnswer
        {
            Error = "It has a bug.",
            Failure = (int)ExtractionFailure.Bug,
            BugStack = "at B",
        };

        Assert.Equal("at A", FileAnswer.Of(salvaged).ToResult("").BugStack);
        Assert.Equal("at B", Assert.Throws<ExtractionException>(() => failed.ToResult("")).BugStack);
    }
}
