using System.CommandLine;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Folders;
using IngestProxy.Extraction;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>The options of <c>index</c> that fit only a folder.</summary>
internal sealed class FolderOptions
{
    // The default is some 400 pages. The processor's own default would cut most books and manuals short.
    private const int DefaultIndexedChars = 1_000_000;

    private readonly ReadingOptions _reading = new("Further fields to store, separated by commas, such as pages,mail.");

    private readonly Option<bool> _passages = new("--passages")
    {
        Description = "Store passages, so that search gives each hit with its page and headings.",
    };

    private readonly Option<int> _limit = new("--indexed-chars")
    {
        Description = "The most characters to index of a file; -1 lifts the limit.",
        HelpName = "N",
        DefaultValueFactory = _ => DefaultIndexedChars,
    };

    private readonly CharsetOption _charset = new();

    private readonly Option<bool> _delete = new("--delete-missing")
    {
        Description = "Delete the documents whose files are no longer in this folder.",
    };

    private readonly Option<bool> _retry = new("--retry-failed")
    {
        Description = "Send locked and damaged files again, even if they are unchanged.",
    };

    private readonly Option<bool> _watch = new("--watch")
    {
        Description = "Keep running, and index the folder's changes as they happen.",
    };

    private readonly Option<bool> _force = new("--force") { Description = "Send every file again, changed or not." };

    public IEnumerable<Option> All => [_passages, .. _reading.All, _limit, _charset, _force, _delete, _retry, _watch];

    public bool Watches(ParseResult parsed) => parsed.GetValue(_watch);

    /// <exception cref="SettingsException">A value is wrong.</exception>
    public FolderJob Read(ParseResult parsed, string folder, PathFilter filter, bool dryRun) =>
        new(
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)),
            filter,
            parsed.GetValue(_limit) is >= -1 and var limit
                ? limit
                : throw new SettingsException($"{_limit.Name} must be -1 or more."),
            parsed.GetValue(_delete),
            parsed.GetValue(_retry),
            dryRun
        )
        {
            Charset = _charset.Read(parsed),
            Choices = ReadChoices(parsed),
            Force = parsed.GetValue(_force),
        };

    private ReadingChoices ReadChoices(ParseResult parsed)
    {
        var fields = _reading.Fields(parsed) ?? default;
        var passages = _reading.Passages(parsed);
        return new ReadingChoices
        {
            Ocr = _reading.Ocr(parsed),
            OcrLanguages = _reading.Languages(parsed),
            Fields = parsed.GetValue(_passages) || passages is not null ? fields.With(Field.Passages) : fields,
            Passages = passages,
        };
    }
}
