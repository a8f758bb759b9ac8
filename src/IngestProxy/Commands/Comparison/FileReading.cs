namespace IngestProxy.Commands.Comparison;

/// <summary>
/// What one side made of a file: a type and a text, or an error. <c>IsCut</c> says that the text reached the limit.
/// </summary>
internal sealed record FileReading(string? ContentType, string Text, bool IsCut, string? Error, TimeSpan Time)
{
    /// <summary>The type without its charset.</summary>
    public string? MediaType => ContentType?.Split(';')[0].Trim().ToLowerInvariant();

    public static FileReading Failed(string error, TimeSpan time) => new(null, "", false, error, time);
}
