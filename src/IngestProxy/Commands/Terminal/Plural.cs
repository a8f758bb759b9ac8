namespace IngestProxy.Commands.Terminal;

/// <summary>A count with its noun, as in "1 file" and "2,000 files".</summary>
internal static class Plural
{
    public static string Of(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? $"{one}s")}";
}
