using System.CommandLine;
using IngestProxy.Commands.Folders;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>The options of <c>index</c> that fit only a folder.</summary>
internal sealed class FolderOptions
{
    // Some 400 pages. The processor's own default would cut most books and manuals short.
    private const int DefaultIndexedChars = 1_000_000;

    private readonly FilterOptions _filter = new();

    private readonly Option<int> _limit = new("--indexed-chars")
    {
        Description = "The most characters to index of a file; -1 lifts the limit.",
        HelpName = "N",
        DefaultValueFactory = _ => DefaultIndexedChars,
    };

    private readonly CharsetOption _charset = new();

    private readonly Option<bool> _delete =
        new("--delete-missing") { Description = "Delete the documents of this folder's files that are gone." };

    private readonly Option<bool> _retry =
        new("--retry-failed") { Description = "Send locked and damaged files again, though they are unchanged." };

    private readonly Option<bool> _watch = new("--watch") { Description = "Keep running, and follow the folder's changes." };

    public IEnumerable<Option> All => [.. _filter.All, _limit, _charset, _delete, _retry, _watch];

    public bool Watches(ParseResult parsed) => parsed.GetValue(_watch);

    /// <exception cref="SettingsException">A value is wrong.</exception>
    public FolderJob Read(ParseResult parsed, string folder, bool dryRun) => new(
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)),
        _filter.Read(parsed),
        parsed.GetValue(_limit) is >= -1 and var limit ? limit : throw new SettingsException($"{_limit.Name} must be -1 or more."),
        parsed.GetValue(_delete),
        parsed.GetValue(_retry),
        dryRun)
    {
        Charset = _charset.Read(parsed),
    };
}
