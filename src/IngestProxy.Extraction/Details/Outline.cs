using System.Text;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Details;

/// <summary>
/// Knows the embedded files, and finds in the sink's events which page or file each stretch of the plain text belongs
/// to. So the texts of all pages, or of all files, cannot exceed the sink's limit.
/// </summary>
internal sealed class Outline(TextSink text, ListLimits limits)
{
    // A file's type and its error have this limit, because a type can come from the file, and an error can name that
    // type.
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

    /// <summary>
    /// Forgets all but the first <paramref name="fileCount"/> files. Call it after rewinding the sink.
    /// </summary>
    public void Rewind(int fileCount) => _files.RemoveRange(fileCount, _files.Count - fileCount);

    /// <param name="plainText">The sink's text.</param>
    /// <param name="budget">The budget for the pages' texts.</param>
    public List<PageText> Pages(string plainText, CharacterBudget budget)
    {
        var pages = TextsBy(plainText, owner => owner.Page != TextSink.NoPage ? owner.Page : null)
            .Where(page => !string.IsNullOrWhiteSpace(page.Value))
            .OrderBy(page => page.Key)
            .TakeWhile((_, index) => budget.Admits(index < limits.Pages));
        return PageText.Within(pages.Select(page => new PageText(page.Key, page.Value)), budget);
    }

    /// <param name="plainText">The sink's text.</param>
    /// <param name="budget">The budget for the files' names, and then for their texts.</param>
    public List<EmbeddedFile> Files(string plainText, CharacterBudget budget)
    {
        budget.Admits(!IsFullOfFiles);
        var texts = TextsBy(plainText, owner => owner.File != TextSink.NoFile ? owner.File : null);
        var files = _files
            .Take(limits.Files)
            .Select(file => new EmbeddedFile(
                file.Name,
                Shortened(MediaTypes.WithoutParameters(file.MediaType)),
                texts.GetValueOrDefault(file.Index),
                Shortened(file.Error)
            ));
        return EmbeddedFile.Within([.. files], budget);
    }

    private static string? Shortened(string? label) => new CharacterBudget(LongestLabel).Take(label);

    private Dictionary<int, string> TextsBy(string plainText, Func<Owner, int?> keyOf)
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

        EndStretch(plainText.Length);
        return texts.ToDictionary(entry => entry.Key, entry => entry.Value.ToString());

        void EndStretch(int end)
        {
            end = Math.Clamp(end, start, plainText.Length);
            if (end > start && keyOf(owner) is { } key)
            {
                if (!texts.TryGetValue(key, out var collected))
                {
                    collected = new StringBuilder();
                    texts[key] = collected;
                }

                collected.Append(plainText, start, end - start);
            }

            start = end;
        }
    }

    // The page and the file that a stretch belongs to. The pages of embedded files do not count.
    private readonly record struct Owner(int Page, int File);

    internal sealed class FilePart(int index)
    {
        public int Index => index;

        public string? Name { get; set; }

        public string? MediaType { get; set; }

        public string? Error { get; set; }
    }
}
