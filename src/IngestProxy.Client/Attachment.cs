using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace IngestProxy.Client;

/// <summary>A file in a document: its bytes on the way in, and also its text and metadata on the way out.</summary>
/// <remarks>
/// It is written as a base64 string, or as an object once a property is set. It is read from either, from what a field
/// of the type <c>attachment</c> stores, and from the result of the <c>attachment</c> processor. Its properties name
/// that field's sub-fields in typed queries: <c>d => d.File.Content</c> is <c>file.content</c>.
/// </remarks>
[JsonConverter(typeof(AttachmentConverter))]
public sealed class Attachment
{
    /// <summary>Makes an attachment of a file's bytes, which are not copied.</summary>
    /// <param name="data">The file as it is on disk, not in base64.</param>
    public Attachment(byte[] data)
        : this(data ?? throw new ArgumentNullException(nameof(data)), []) { }

    internal Attachment(byte[]? data, Dictionary<string, object?> members)
    {
        Data = data;
        Members = members;
    }

    /// <summary>
    /// The file's bytes. Null if the JSON that this was read from had none, as in the processor's result.
    /// </summary>
    [JsonPropertyName(AttachmentKeys.Data)]
    public byte[]? Data { get; }

    /// <summary>The extracted text. Null until the attachment is read back from an index.</summary>
    [JsonPropertyName(AttachmentKeys.Content)]
    public string? Content => Text(AttachmentKeys.Content);

    /// <summary>The title that the file states.</summary>
    [JsonPropertyName(AttachmentKeys.Title)]
    public string? Title => Text(AttachmentKeys.Title);

    /// <summary>The author that the file states.</summary>
    [JsonPropertyName(AttachmentKeys.Author)]
    public string? Author => Text(AttachmentKeys.Author);

    /// <summary>The keywords that the file states.</summary>
    [JsonPropertyName(AttachmentKeys.Keywords)]
    public string? Keywords => Text(AttachmentKeys.Keywords);

    /// <summary>
    /// The date that the file states. Without a zone it is UTC, and a year, a month or a day stands for its start.
    /// </summary>
    [JsonPropertyName(AttachmentKeys.Date)]
    public DateTimeOffset? Date => AttachmentDate.Parse(Members.GetValueOrDefault(AttachmentKeys.Date));

    /// <summary>From the mapping type, the file's size in bytes. From the processor, the length of the text.</summary>
    [JsonPropertyName(AttachmentKeys.ContentLength)]
    public long? ContentLength =>
        long.TryParse(Text(AttachmentKeys.ContentLength), CultureInfo.InvariantCulture, out var length) ? length : null;

    /// <summary>The text with its headings, lists and tables, if the processor was asked for <c>markdown</c>.</summary>
    [JsonPropertyName(AttachmentKeys.Markdown)]
    public string? Markdown => Text(AttachmentKeys.Markdown);

    /// <summary>The Markdown in pieces that can be cited, if the processor was asked for <c>passages</c>.</summary>
    [JsonPropertyName(AttachmentKeys.Passages)]
    public IReadOnlyList<AttachmentPassage> Passages =>
        List(AttachmentKeys.Passages, AttachmentJson.Default.AttachmentPassageArray);

    /// <summary>Why the text may be less than the file holds, if the processor was asked for <c>gaps</c>.</summary>
    [JsonPropertyName(AttachmentKeys.Gaps)]
    public IReadOnlyList<string> Gaps => List(AttachmentKeys.Gaps, AttachmentJson.Default.StringArray);

    /// <summary>The number of pages, slides or sheets, if the processor was asked for <c>pages</c>.</summary>
    [JsonPropertyName(AttachmentKeys.Pages)]
    public int? Pages =>
        int.TryParse(Text(AttachmentKeys.Pages), CultureInfo.InvariantCulture, out var count) ? count : null;

    /// <summary>Whether a limit cut the text short, if the processor was asked for <c>truncated</c>.</summary>
    [JsonPropertyName(AttachmentKeys.Truncated)]
    public bool? Truncated => bool.TryParse(Text(AttachmentKeys.Truncated), out var isCut) ? isCut : null;

    /// <summary>The hash of the file's bytes in hexadecimal, if the processor was asked for <c>sha256</c>.</summary>
    [JsonPropertyName(AttachmentKeys.Sha256)]
    public string? Sha256 => Text(AttachmentKeys.Sha256);

    /// <summary>The file's name, which is stored and helps to detect its type.</summary>
    [JsonPropertyName(AttachmentKeys.Name)]
    public string? Name
    {
        get => GivenOrFound(AttachmentKeys.GivenName, AttachmentKeys.Name);
        set => Give(AttachmentKeys.GivenName, AttachmentKeys.Name, value);
    }

    /// <summary>The media type: as it was set, or else as it was detected.</summary>
    [JsonPropertyName(AttachmentKeys.ContentType)]
    public string? ContentType
    {
        get => GivenOrFound(AttachmentKeys.GivenContentType, AttachmentKeys.ContentType);
        set => Give(AttachmentKeys.GivenContentType, AttachmentKeys.ContentType, value);
    }

    /// <summary>The text's language, such as <c>en</c>: as it was set, or else as it was detected.</summary>
    [JsonPropertyName(AttachmentKeys.Language)]
    public string? Language
    {
        get => GivenOrFound(AttachmentKeys.GivenLanguage, AttachmentKeys.Language);
        set => Give(AttachmentKeys.GivenLanguage, AttachmentKeys.Language, value);
    }

    /// <summary>
    /// The most characters to extract from this file, or -1 for all. Null leaves it to the index. Not searchable.
    /// </summary>
    [JsonPropertyName(AttachmentKeys.IndexedChars)]
    public int? IndexedChars
    {
        get =>
            int.TryParse(Text(AttachmentKeys.IndexedChars), CultureInfo.InvariantCulture, out var limit) ? limit : null;
        set => Members[AttachmentKeys.IndexedChars] = value;
    }

    /// <summary>Whether to detect this file's language. Null leaves it to the index. Not searchable.</summary>
    [JsonPropertyName(AttachmentKeys.DetectLanguage)]
    public bool? DetectLanguage
    {
        get => bool.TryParse(Text(AttachmentKeys.DetectLanguage), out var detect) ? detect : null;
        set => Members[AttachmentKeys.DetectLanguage] = value;
    }

    /// <summary>
    /// All but the bytes, by JSON key. Those without a property are kept too, so that writing back loses none.
    /// </summary>
    internal Dictionary<string, object?> Members { get; }

    /// <summary>Reads a file, and sets <see cref="Name"/> to its name without the folder.</summary>
    /// <param name="path">The file to read.</param>
    /// <returns>An attachment that holds the file's bytes.</returns>
    public static Attachment FromFile(string path) => new(File.ReadAllBytes(path)) { Name = Path.GetFileName(path) };

    /// <summary>Reads a file, and sets <see cref="Name"/> to its name without the folder.</summary>
    /// <param name="path">The file to read.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <returns>An attachment that holds the file's bytes.</returns>
    public static async Task<Attachment> FromFileAsync(string path, CancellationToken cancellationToken = default) =>
        new(await File.ReadAllBytesAsync(path, cancellationToken).ConfigureAwait(false))
        {
            Name = Path.GetFileName(path),
        };

    /// <summary>Reads a stream from its position to its end.</summary>
    /// <param name="stream">The file. It is left open, and is not needed afterwards.</param>
    /// <returns>An attachment that holds the bytes that were read.</returns>
    public static Attachment FromStream(Stream stream)
    {
        using var buffer = BufferFor(stream);
        stream.CopyTo(buffer);
        return FromBuffer(buffer);
    }

    /// <summary>Reads a stream from its position to its end.</summary>
    /// <param name="stream">The file. It is left open, and is not needed afterwards.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <returns>An attachment that holds the bytes that were read.</returns>
    public static async Task<Attachment> FromStreamAsync(Stream stream, CancellationToken cancellationToken = default)
    {
        using var buffer = BufferFor(stream);
        await stream.CopyToAsync(buffer, cancellationToken).ConfigureAwait(false);
        return FromBuffer(buffer);
    }

    private static MemoryStream BufferFor(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var length = stream.CanSeek ? Math.Max(stream.Length - stream.Position, 0) : 0;
        return length <= Array.MaxLength
            ? new MemoryStream((int)length)
            : throw new IOException("An attachment must be under 2 GB.");
    }

    private static Attachment FromBuffer(MemoryStream buffer) =>
        new(buffer.Length == buffer.Capacity ? buffer.GetBuffer() : buffer.ToArray());

    private string? Text(string key) =>
        Members.GetValueOrDefault(key) is { } value ? Convert.ToString(value, CultureInfo.InvariantCulture) : null;

    private T[] List<T>(string key, JsonTypeInfo<T[]> type) =>
        Members.GetValueOrDefault(key) is JsonElement { ValueKind: JsonValueKind.Array } items
            ? items.Deserialize(type)!
            : [];

    private string? GivenOrFound(string given, string found) => Text(given) ?? Text(found);

    // The two are kept apart so that a detected value is not sent back as if the user had stated it.
    private void Give(string given, string found, string? value)
    {
        Members.Remove(given);
        Members.Remove(found);
        if (value is not null)
        {
            Members[Data is null ? found : given] = value;
        }
    }
}
