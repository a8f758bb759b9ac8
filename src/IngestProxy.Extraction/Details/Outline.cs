using System.Text;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Details;

/// <summary>
/// Knows the embedded files, and finds in the sink's events which page or file each stretch of the plain text belongs
/// to. So the stretches together cannot be longer than the limit.
/// </summary>
internal sealed class Outline(TextSink text, ListLimits limits)
{
    // A type can come from the file, and an error can name it.
    private const int LongestLabel = 400;

    private readonly List<FilePart> _files = [];

    public IReadOnlyList<FilePart> AllFiles => _files;

    /// <summary>Whether a further file would change nothing in the list of them.</summary>
    public bool IsFullOfFiles => _files.Count > limits.Files;

    public FilePart AddFile(string? name)
    {
        _files.Add(new FilePart(_files.Count) { Name = name });
        return _files[^1];
    }

    /// <summary>Forgets all but the first files, once the sink has.</summary>
    public void Rewind(int fileCount) => _files.RemoveRange(fileCount, _files.Count - fileCount);

    /// <param name="whole">The sink's text.</param>
    /// <param name="budget">For their texts.</param>
    public List<PageText> Pages(string whole, CharacterBudget budget)
    {
        var pages = TextsBy(whole, owner => owner.Page != TextSink.NoPage ? owner.Page : null)
            .Where(page => !string.IsNullOrWhiteSpace(page.Value))
            .OrderBy(page => page.Key)
            .TakeWhile((_, index) => budget.Admits(index < limits.Pages));
        return PageText.Within(pages.Select(page => new PageText(page.Key, page.Value)), budget);
    }

    /// <param name="whole">The sink's text.</param>
    /// <param name="budget">For their names, and then for their texts.</param>
    public List<EmbeddedFile> Files(string whole, CharacterBudget budget)
    {
        budget.Admits(!IsFullOfFiles);
        var texts = TextsBy(whole, owner => owner.File != TextSink.NoFile ? owner.File : null);
        var files = _files
            .Take(limits.Files)
            .Select(file => new EmbeddedFile(
                file.Name,
                Label(MediaTypes.Bare(file.MediaType)),
                texts.GetValueOrDefault(file.Index),
                Label(file.Error)
            ));
        return EmbeddedFile.Within([.. files], budget);
    }

    private static string? Label(string? label) => new CharacterBudget(LongestLabel).Take(label);

    private Dictionary<int, string> TextsBy(string whole, Func<Owner, int?> keyOf)
    {
        Dictionary<int, StringBuilder> texts = [];
        Stack<Owner> hosts = [];
        var owner = new Owner(TextSink.NoPage, TextSink.NoFile);
        var start = 0;
        foreach (var (position, kind, number, _) in text.Log!.Events)
        {
            if (kind is not (EventKind.PageStart or EventKind.FileStart or EventKind.FileEnd))
            {
                continue;
            }

            EndStretch(position);
            if (kind is EventKind.FileStart)
            {
                hosts.Push(owner);
                if (number != TextSink.NoFile)
                {
                    owner = new Owner(TextSink.NoPage, number);
                }
            }
            else if (kind is EventKind.FileEnd)
            {
                owner = hosts.TryPop(out var host) ? host : owner;
            }
            else if (hosts.Count == 0)
            {
                owner = owner with { Page = number };
            }
        }

        EndStretch(whole.Length);
        return texts.ToDictionary(entry => entry.Key, entry => entry.Value.ToString());

        void EndStretch(int end)
        {
            end = Math.Clamp(end, start, whole.Length);
            if (end > start && keyOf(owner) is { } key)
            {
                if (!texts.TryGetValue(key, out var own))
                {
                    texts[key] = own = new StringBuilder();
                }

                own.Append(whole, start, end - start);
            }

            start = end;
        }
    }

    // Only the file that was sent has pages here.
    private readonly record struct Owner(int Page, int File);

    internal sealed class FilePart(int index)
    {
        public int Index => index;

        public string? Name { get; set; }

        public string? MediaType { get; set; }

        public string? Error { get; set; }
    }
}
