namespace IngestProxy.Pipelines;

/// <summary>The cluster's simple patterns, in which <c>*</c> is any text and nothing else is special.</summary>
internal static class Wildcard
{
    public static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        var first = pattern.IndexOf('*');
        var last = pattern.LastIndexOf('*');
        if (first < 0)
        {
            return pattern.SequenceEqual(text);
        }

        if (!text.StartsWith(pattern[..first]) || !text[first..].EndsWith(pattern[(last + 1)..]))
        {
            return false;
        }

        var middle = pattern[first..last];
        text = text[first..^(pattern.Length - last - 1)];
        foreach (var part in middle.Split('*'))
        {
            var found = text.IndexOf(middle[part]);
            if (found < 0)
            {
                return false;
            }

            text = text[(found + middle[part].Length)..];
        }

        return true;
    }
}
