using System.CommandLine;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Terminal;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Commands;

/// <summary>
/// <c>ingest-proxy extract FILE…</c>: what the <c>attachment</c> processor would write, with no cluster.
/// </summary>
internal static class ExtractCommand
{
    private const string Json = "json";
    private const string Text = "text";
    private const string Markdown = "markdown";
    private const string Passages = "passages";

    public static Command Create()
    {
        var inputs = new ExtractInputs();
        var format = new Option<string>("--format")
        {
            Description =
                "json prints one line for each file, and passages one line for each passage. "
                + "[default: text on a terminal, otherwise json]",
        };
        format.AcceptOnlyFromAmong(Json, Text, Markdown, Passages);
        var options = new ExtractOptions();
        var command = new Command("extract", "Prints the text and properties of files. Needs no cluster.")
        {
            format,
            HelpWithExample.Option(
                """
                Example:
                  $ ingest-proxy extract note.txt --format json --properties content,content_length
                  {"file":"note.txt","attachment":{"content":"Hello","content_length":6}}

                A file that cannot be read gets a line with "error" instead, and makes the exit status 1.
                """
            ),
        };
        inputs.AddTo(command);
        options.AddTo(command);
        command.SetAction(
            (parsed, cancellation) =>
                CommandErrors.ReportAsync(() =>
                {
                    var words = CommandWords.Of(parsed, inputs.Files);
                    var settings = SectionBinder.BindOnly<ExtractionOptions>(
                        SettingSources.Combine(words.Settings, []),
                        ExtractionOptions.Section,
                        section => section.Validate()
                    );
                    var chosen = parsed.GetValue(format) ?? (Console.IsOutputRedirected ? Json : Text);
                    var request = WithFieldsOf(chosen, options.Read(parsed)).WithListLimits();
                    return RunAsync(inputs.Read(parsed, words.Arguments), request, settings, chosen, cancellation);
                })
        );
        return command;
    }

    private static ExtractionRequest WithFieldsOf(string format, ExtractionRequest request) =>
        format switch
        {
            Markdown => request with { Fields = FieldSet.Of(Field.Markdown, Field.Truncated) },
            Passages => request with { Fields = FieldSet.Of(Field.Passages, Field.Truncated) },
            _ => request,
        };

    private static async Task<int> RunAsync(
        List<ExtractInput> inputs,
        ExtractionRequest request,
        ExtractionOptions settings,
        string format,
        CancellationToken cancellation
    )
    {
        await using var extraction = new ExtractionService(WorkerCommand.CreateRunner(settings, NullLogger.Instance));
        await using var output = StandardOutput.Open();

        // Reading ahead keeps the workers busy behind a slow file; its bound keeps open files and waiting results few.
        var underWay = new Queue<Task<ExtractOutput>>();
        var status = 0;
        for (var next = 0; next < inputs.Count || underWay.Count > 0; )
        {
            while (next < inputs.Count && underWay.Count < 4 * extraction.Workers.Size)
            {
                underWay.Enqueue(ExtractAsync(extraction, inputs[next++], request, cancellation));
            }

            var result = await underWay.Dequeue();
            output.Write(Print(result, format, headed: inputs.Count > 1));
            output.Flush();
            if (format is Markdown or Passages)
            {
                PrintProblem(result);
            }

            if (result.Error is not null)
            {
                status = 1;
            }
        }

        return status;
    }

    private static string Print(ExtractOutput result, string format, bool headed) =>
        format switch
        {
            Text => result.AsText(headed),
            Markdown => result.AsMarkdown(headed),
            Passages => result.AsPassages(),
            _ => result.AsJson(),
        };

    // Prints an error or a truncation to standard error, for the formats that have no place for it.
    private static void PrintProblem(ExtractOutput result)
    {
        var isCut = result.Fields.Contains((ResultFields.NameOf(Field.Truncated), true));
        var problem = isCut
            ? "A limit has cut the text short. --indexed-chars -1 lifts the limit on characters."
            : result.Error;
        if (problem is not null)
        {
            Console.Error.WriteLine($"{SafeText.Line(result.Label)}: {SafeText.Line(problem)}");
        }
    }

    private static async Task<ExtractOutput> ExtractAsync(
        ExtractionService extraction,
        ExtractInput input,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        try
        {
            request = request with
            {
                Name = input.Path is null ? null : SafeText.Readable(Path.GetFileName(input.Path)),
            };
            await using var file = input.Open();
            var result = await extraction.ExtractAsync(file, request, cancellation);
            PrintBug(input, result.BugStack);
            return new(input.Label, [.. ResultFields.Of(result, request)], null);
        }
        catch (Exception fault) when (CauseOf(fault, input.Path) is { } cause)
        {
            PrintBug(input, (fault as ExtractionException)?.BugStack);
            return new(input.Label, [], cause);
        }
    }

    private static void PrintBug(ExtractInput input, string? stack)
    {
        if (stack is null)
        {
            return;
        }

        var heading = $"A parser has a bug, which it met in {SafeText.Line(input.Label)}. Please report it:";
        Console.Error.WriteLine($"{heading}\n{SafeText.Lines(stack)}");
    }

    private static string? CauseOf(Exception fault, string? path) =>
        fault switch
        {
            FileNotFoundException or DirectoryNotFoundException or ArgumentException => "There is no such file.",
            UnauthorizedAccessException => Directory.Exists(path)
                ? "This is a folder, not a file."
                : "Permission to read the file is denied.",
            ExtractionException or ExtractionUnavailableException or IOException or IngestException => fault.Message,
            _ => null,
        };
}
