using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>The titles of a file's bookmarks (ISO 32000-1, 12.3.3), which name its headings and their levels.</summary>
internal sealed class Bookmarks
{
    private const int MostBookmarks = 5_000,
        LongestTitle = 300;

    private readonly Dictionary<string, int> _levels = [];

    public static Bookmarks Read(PdfDictionary? catalog)
    {
        var found = new Bookmarks();
        var seen = new HashSet<PdfDictionary>();
        var unread = new Stack<(PdfDictionary? Item, int Level)>();
        unread.Push((catalog?.Dictionary("Outlines")?.Dictionary("First"), 1));
        while (seen.Count < MostBookmarks && unread.TryPop(out var next))
        {
            if (next.Item is not { } item || !seen.Add(item))
            {
                continue;
            }

            if (item.Text("Title") is { Length: <= LongestTitle } title)
            {
                found._levels.TryAdd(KeyOf(title), next.Level);
            }

            unread.Push((item.Dictionary("Next"), next.Level));
            unread.Push((item.Dictionary("First"), next.Level + 1));
        }

        found._levels.Remove("");
        return found;
    }

    public bool IsEmpty => _levels.Count == 0;

    /// <returns>0 if no bookmark has this title.</returns>
    public int LevelOf(string text) => text.Length <= LongestTitle ? _levels.GetValueOrDefault(KeyOf(text)) : 0;

    // Its letters and digits from the first letter on, since a bookmark may lack its heading's number.
    private static string KeyOf(string title)
    {
        Span<char> key = stackalloc char[LongestTitle];
        var length = 0;
        foreach (var character in title)
        {
            var counts = char.IsLetter(character) || (length > 0 && char.IsDigit(character));
            if (counts)
            {
                key[length++] = char.ToLowerInvariant(character);
            }
        }

        return new string(key[..length]);
    }
}
