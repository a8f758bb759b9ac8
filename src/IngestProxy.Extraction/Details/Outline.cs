using System.Text;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Details;

/// <summary>
/// Notes which page or embedded file each stretch of the text belongs to. It only watches the sink, so the text is the same with it
/// and without, and the stretches together cannot be longer than the limit.
/// </summary>
internal sealed class Outline(TextSink text)
{
    // A type can come from the file, and an error can name it.
    private const int LongestLabel = 400;

    private readonly List<(int Start, Part? Owner)> _stretches = [];
    private readonly List<FilePart> _files = [];

    /// <summary>Whose text is being written. Null for the host's own, outside its pages.</summary>
    public Part? Owner
    {
        get => _stretches.Count > 0 ? _stretches[^1].Owner : null;
        set
        {
            while (_stretches.Count > 0 && _stretches[^1].Start >= text.Length) _stretches.RemoveAt(_stretches.Count - 1);
            _stretches.Add((text.Length, value));
        }
    }

    public int FileCount => _files.Count;

    /// <summary>Whether a further file would change nothing.</summary>
    public bool IsFullOfFiles { get; private set; }

    public FilePart AddFile(string? name)
    {
        var file = new FilePart { Name = name };
        if (_files.Count < Allowance.MostFiles) _files.Add(file);
        else IsFullOfFiles = true;
        return file;
    }

    /// <summary>Goes back to an earlier state, once the sink has.</summary>
    public void Rewind(int fileCount, Part? owner)
    {
        IsFullOfFiles &= fileCount == _files.Count;
        _files.RemoveRange(fileCount, _files.Count - fileCount);
        Owner = owner;
    }

    /// <param name="whole">The sink's text.</param>
    /// <param name="allowance">For their texts.</param>
    public List<PageText> Pages(string whole, Allowance allowance)
    {
        var pages = TextsOf<PagePart>(whole).Where(page => !string.IsNullOrWhiteSpace(page.Value)).OrderBy(page => page.Key.Number);
        List<PageText> taken = [];
        foreach (var (page, content) in pages.TakeWhile(_ => allowance.Admits(taken.Count < Allowance.MostPages)))
        {
            if (allowance.Take(content) is { } kept) taken.Add(new PageText(page.Number, kept));
        }

        return taken;
    }

    /// <param name="whole">The sink's text.</param>
    /// <param name="allowance">For their names, and then for their texts.</param>
    public List<EmbeddedFile> Files(string whole, Allowance allowance)
    {
        allowance.Admits(!IsFullOfFiles);
        var texts = TextsOf<FilePart>(whole);
        var names = _files.ConvertAll(file => allowance.TakeWhole(file.Name));
        var files = _files.Select((file, at) => new EmbeddedFile(
            names[at], Label(MediaTypes.Bare(file.MediaType)), allowance.Take(texts.GetValueOrDefault(file)), Label(file.Error)));
        return [.. files];
    }

    private static string? Label(string? label) => new Allowance(LongestLabel).Take(label);

    private Dictionary<T, string> TextsOf<T>(string whole)
        where T : Part
    {
        Dictionary<T, StringBuilder> texts = [];
        foreach (var (at, (start, owner)) in _stretches.Index())
        {
            var end = at + 1 < _stretches.Count ? Math.Min(_stretches[at + 1].Start, whole.Length) : whole.Length;
            if (owner is not T part || start >= end) continue;
            if (!texts.TryGetValue(part, out var own)) texts[part] = own = new StringBuilder();
            own.Append(whole, start, end - start);
        }

        return texts.ToDictionary(entry => entry.Key, entry => entry.Value.ToString());
    }

    internal abstract class Part;

    internal sealed class PagePart(int number) : Part
    {
        public int Number => number;
    }

    internal sealed class FilePart : Part
    {
        public string? Name { get; set; }

        public string? MediaType { get; set; }

        public string? Error { get; set; }
    }
}
