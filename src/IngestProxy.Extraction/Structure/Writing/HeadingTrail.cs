using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Knows the headings above each place in a file and in the files inside it.</summary>
internal sealed class HeadingTrail
{
    // Each passage repeats its headings, so a page that is all marked as a heading must not count in full.
    private const int LongestHeading = 1_000;

    private readonly List<(int Level, string Text)> _ofHost = [];
    private readonly Dictionary<BlockFile, List<(int Level, string Text)>> _ofFiles = [];

    public void Add(Block heading)
    {
        if (heading.Level == Block.FileNameLevel)
        {
            return;
        }

        var trail = TrailOf(heading.File);
        trail.RemoveAll(outer => outer.Level >= heading.Level);
        trail.Add((heading.Level, new CharacterBudget(LongestHeading).Take(heading.Lines[0].Text) ?? ""));
    }

    public void Clear(BlockFile? file) => TrailOf(file).Clear();

    /// <summary>
    /// Returns the current headings, outermost first. In an embedded file, they start with its name and those of the
    /// files around it.
    /// </summary>
    public List<string> Above(BlockFile? file)
    {
        var headings = TrailOf(file).ConvertAll(heading => heading.Text);
        for (var outer = file; outer is not null; outer = outer.Host)
        {
            headings.Insert(0, outer.Name);
        }

        return headings;
    }

    private List<(int Level, string Text)> TrailOf(BlockFile? file)
    {
        if (file is null)
        {
            return _ofHost;
        }

        if (!_ofFiles.TryGetValue(file, out var trail))
        {
            trail = [];
            _ofFiles[file] = trail;
        }

        return trail;
    }
}
