namespace IngestProxy.Commands.Comparison;

/// <summary>Bounds what a file or a cluster can put in the report.</summary>
internal static class Shorten
{
    public static string To(int length, string text) =>
        text.Length <= length ? text : $"{text.AsSpan(0, char.IsLowSurrogate(text[length]) ? length - 1 : length)}…";
}
