using System.Text.Json;

namespace IngestProxy.Extraction;

/// <summary>Names <see cref="Gaps"/> for users, metrics and logs.</summary>
internal static class GapNames
{
    public static IEnumerable<string> Names(this Gaps gaps) =>
        gaps == Gaps.None
            ? []
            : Enum.GetValues<Gaps>()
                .Where(gap => (gaps & gap) != 0)
                .Select(gap => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{gap}"));
}
