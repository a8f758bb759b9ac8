using System.CommandLine;
using IngestProxy.Commands.Disk;

namespace IngestProxy.Commands.Options;

/// <summary>The options that choose among a folder's files.</summary>
internal sealed class FilterOptions
{
    private readonly Option<string[]> _include = new("--include")
    {
        Description = "Take only the files that match, such as '*.pdf'. Can be repeated.",
        HelpName = "GLOB",
    };

    private readonly Option<string[]> _exclude = new("--exclude")
    {
        Description = "Leave out the files and folders that match, such as drafts. Can be repeated.",
        HelpName = "GLOB",
    };

    private readonly Option<bool> _all = new("--no-default-excludes")
    {
        Description = "Do not leave out .git, lock files such as ~$a.docx, thumbnails and the like.",
    };

    public IEnumerable<Option> All => [_include, _exclude, _all];

    public PathFilter Read(ParseResult parsed) =>
        new(
            parsed.GetValue(_include) ?? [],
            [.. parsed.GetValue(_exclude) ?? [], .. parsed.GetValue(_all) ? [] : PathFilter.Clutter]
        );
}
