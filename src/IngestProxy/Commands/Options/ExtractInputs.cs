using System.CommandLine;
using IngestProxy.Commands.Disk;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>Something for <c>extract</c> to read. Only a file has a path.</summary>
internal sealed record ExtractInput(string Label, string? Path, Func<Stream> Open);

/// <summary>The arguments and options of <c>extract</c> that say what to read.</summary>
internal sealed class ExtractInputs
{
    private const string StandardInput = "-";

    private readonly Option<string[]> _urls = new("--url", "-u")
    {
        Description = "A file:// URL or a path to read.",
        HelpName = "URL",
    };
    private readonly Option<string[]> _base64 = new("--base64")
    {
        Description = "The content of a file, as base64.",
        HelpName = "TEXT",
    };

    private readonly FilterOptions _filter = new();

    public Argument<string[]> Files { get; } =
        new("FILE") { Description = "The files or folders to read. With - or no argument, standard input is read." };

    public void AddTo(Command command)
    {
        command.Add(Files);
        command.Add(_urls);
        command.Add(_base64);
        foreach (var option in _filter.All)
        {
            command.Add(option);
        }
    }

    /// <exception cref="SettingsException">There is nothing to read, or a URL is not a file's.</exception>
    public List<ExtractInput> Read(ParseResult parsed, List<string> files)
    {
        if (files.Count(file => file == StandardInput) > 1)
        {
            throw new SettingsException("Standard input can be read only once.");
        }

        var piped = new ExtractInput(StandardInput, null, Console.OpenStandardInput);
        List<ExtractInput> inputs =
        [
            .. files.SelectMany(file =>
                file == StandardInput ? [piped]
                : Directory.Exists(file) ? InFolder(file, parsed)
                : [OfFile(file, file)]
            ),
            .. (parsed.GetValue(_urls) ?? []).Select(url => OfFile(url, PathOf(url))),
            .. (parsed.GetValue(_base64) ?? []).Select(text => new ExtractInput(_base64.Name, null, () =>
                new Base64Stream(new TextValue(text))
            )),
        ];
        if (inputs.Count > 0)
        {
            return inputs;
        }

        if (files.Count > 0)
        {
            throw new SettingsException($"There is no file to read in {files[0]}.");
        }

        if (!Console.IsInputRedirected)
        {
            throw new SettingsException("Name a file, or pipe one in. See ingest-proxy extract --help.");
        }

        return [piped];
    }

    private static ExtractInput OfFile(string label, string path) =>
        new(label, path, () =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0)
        );

    // As for index, links and devices are passed over.
    private IEnumerable<ExtractInput> InFolder(string folder, ParseResult parsed) =>
        from entry in FolderWalk.Through(IDisk.Local, folder, _filter.Read(parsed), CancellationToken.None)
        where entry.Fault is not null || entry.Status.Kind == FileKind.File
        let path = Path.Join(folder, entry.Path)
        select new ExtractInput(path, path, () =>
            entry.Fault is { } fault
                ? throw new IOException(fault)
                : new FileStream(IDisk.Local.Open(path), FileAccess.Read, 0)
        );

    // RFC 8089, section 2: a local file is file:/path, file:///path or file://localhost/path.
    private static string PathOf(string url)
    {
        if (url.StartsWith("file:/", StringComparison.OrdinalIgnoreCase))
        {
            var rest = url["file:".Length..];
            var withHost = rest.StartsWith("//", StringComparison.Ordinal) ? $"file:{rest}" : $"file://{rest}";
            if (Uri.TryCreate(withHost, UriKind.Absolute, out var file) && file.Host is "" or "localhost")
            {
                return new Uri($"file:///{file.AbsolutePath.TrimStart('/')}").LocalPath;
            }
        }
        else if (!url.Contains("://", StringComparison.Ordinal))
        {
            return url;
        }

        throw new SettingsException(
            "-u takes a path, or a file:// URL on this machine. Nothing is downloaded: pipe the file in instead."
        );
    }
}
