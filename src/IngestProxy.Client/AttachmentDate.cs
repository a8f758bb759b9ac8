using System.Globalization;
using System.Text.Json;

namespace IngestProxy.Client;

/// <summary>Reads what a date field takes by default: <c>strict_date_optional_time||epoch_millis</c>.</summary>
internal static class AttachmentDate
{
    private const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal;

    // The general parser takes neither.
    private static readonly string[] ShortForms = ["yyyy", "yyyy-MM-dd'T'HHK"];

    /// <returns>Null for what is no date in .NET: one odd file must not make a whole page of hits unreadable.</returns>
    public static DateTimeOffset? Parse(object? value) =>
        value switch
        {
            string text
                when DateTimeOffset.TryParseExact(text, ShortForms, CultureInfo.InvariantCulture, Utc, out var date) =>
                date,
            string text when DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Utc, out var date) => date,
            JsonElement { ValueKind: JsonValueKind.Number } number
                when number.TryGetInt64(out var milliseconds)
                    && milliseconds >= DateTimeOffset.MinValue.ToUnixTimeMilliseconds()
                    && milliseconds <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds() =>
                DateTimeOffset.FromUnixTimeMilliseconds(milliseconds),
            _ => null,
        };
}
