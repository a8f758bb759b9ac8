using System.CommandLine;
using System.Globalization;
using System.Text;
using IngestProxy.Extraction;
using IngestProxy.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Commands;

/// <summary><c>ingest-proxy extract FILE…</c>: what the <c>attachment</c> processor would write, with no cluster.</summary>
internal static class ExtractCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE") { Description = "The files to read.", Arity = ArgumentArity.OneOrMore };
        var options = new ExtractOptions();
        var command = new Command("extract", "Prints the text and properties of each file as one line of JSON. Needs no cluster.")
        {
            files,
            HelpWithExample.Option("""
                Example:
                  $ ingest-proxy extract note.txt
                  {"file":"note.txt","attachment":{"content":"Hello","content_type":"text/plain; charset=ISO-8859-1","content_length":6}}

                A file that cannot be read gets a line with "error" instead, and makes the exit status 1.
                """),
        };
        options.AddTo(command);
        command.SetAction((parsed, cancellation) => CommandErrors.ReportAsync(() =>
        {
            // What the parser does not know as an option, it takes for a file.
            var words = parsed.GetRequiredValue(files)
                .ToLookup(word => word.StartsWith("--", StringComparison.Ordinal) && !File.Exists(word));
            var binder = new SectionBinder(SettingSources.Combine([.. words[true]], []));
            var settings = binder.Bind<ExtractionOptions>(ExtractionOptions.Section, section => section.Validate());
            binder.ThrowIfAnyProblem();
            return RunAsync([.. words[false]], options.Read(parsed), settings, cancellation);
        }));
        return command;
    }

    private static async Task<int> RunAsync(
        string[] paths, ExtractionRequest request, ExtractionOptions settings, CancellationToken cancellation)
    {
        await using var extraction = new ExtractionService(WorkerCommand.CreatePool(settings, NullLogger.Instance), settings);
        await using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 16 << 10);

        // Reading ahead keeps the workers busy behind a slow file; its bound keeps open files and waiting results few.
        var underWay = new Queue<Task<(string Line, bool Failed)>>();
        var status = 0;
        for (var next = 0; next < paths.Length || underWay.Count > 0;)
        {
            while (next < paths.Length && underWay.Count < 4 * extraction.Workers.Size)
            {
                underWay.Enqueue(ExtractAsync(extraction, paths[next++], request, cancellation));
            }

            var (line, failed) = await underWay.Dequeue();
            output.Write(line);
            output.Flush();
            if (failed) status = 1;
        }

        return status;
    }

    private static async Task<(string Line, bool Failed)> ExtractAsync(
        ExtractionService extraction, string path, ExtractionRequest request, CancellationToken cancellation)
    {
        try
        {
            request = request with { Name = Path.GetFileName(path) };
            await using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var fields = ResultFields.Of(await extraction.ExtractAsync(file, request, cancellation), request)
                .Select(field => $"\"{field.Name}\":{(field.Value is string text ? Quote(text) : $"{field.Value}".ToLowerInvariant())}");
            return ($"{{\"file\":{Quote(path)},\"attachment\":{{{string.Join(',', fields)}}}}}\n", false);
        }
        catch (Exception fault) when (CauseOf(fault, path) is { } cause)
        {
            return ($"{{\"file\":{Quote(path)},\"error\":{Quote(cause)}}}\n", true);
        }
    }

    private static string? CauseOf(Exception fault, string path) => fault switch
    {
        FileNotFoundException or DirectoryNotFoundException or ArgumentException => "There is no such file.",
        UnauthorizedAccessException => Directory.Exists(path) ? "This is a folder, not a file." : "Permission to read the file is denied.",
        ExtractionException or ExtractionUnavailableException or IOException => fault.Message,
        _ => null,
    };

    // System.Text.Json's laxest encoder still escapes emoji and rarer Chinese characters. Only what could steer a terminal or end a
    // line is escaped here.
    private static string Quote(string text)
    {
        var json = new StringBuilder(text.Length + 2).Append('"');
        foreach (var character in text)
        {
            _ = character switch
            {
                '"' or '\\' => json.Append('\\').Append(character),
                '\n' => json.Append("\\n"),
                '\r' => json.Append("\\r"),
                '\t' => json.Append("\\t"),
                < ' ' or (>= '\u007F' and <= '\u009F') or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') =>
                    json.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
                _ => json.Append(character),
            };
        }

        return json.Append('"').ToString();
    }
}
