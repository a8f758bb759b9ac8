using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The value of an <c>xml</c> step's field: the XML as a string, or a file as bytes or as base64.</summary>
internal sealed class XmlInput
{
    // No encoding takes more bytes for a character.
    private const int MaxBytesPerChar = 4;

    private readonly FieldPath _field;
    private readonly bool _isBase64;
    private readonly int _maxChars;

    public XmlInput(ProcessorConfig config, PipelineOptions options)
    {
        _field = config.RequiredPath("field");
        _maxChars = options.MaxXmlChars;
        _isBase64 = config.OptionalString("source") switch
        {
            null or "text" => false,
            "base64" => true,
            var other => throw config.Error("source", $"must be [text] or [base64], got [{other}]"),
        };
    }

    private long MaxBytes => (long)_maxChars * MaxBytesPerChar;

    /// <summary>Refuses XML that is too long, as far as its length shows without reading it.</summary>
    public void CheckLength(Value value)
    {
        var isTooLong = value is BytesValue file
            ? file.Bytes.Length > MaxBytes
            : !_isBase64 && ((TextValue)value).IsLongerThan(_maxChars);
        if (isTooLong)
        {
            throw TooLong();
        }
    }

    /// <summary>
    /// The XML as it stands in a request's JSON string. Null if the value is a file, or was made by a step.
    /// </summary>
    public ReadOnlyMemory<byte>? JsonOf(Value value) => _isBase64 ? null : (value as TextValue)?.Json;

    /// <returns>Null if the XML has, or may unpack to, more than <paramref name="maxChars"/> characters.</returns>
    public string? ReadIfShort(Value value, int maxChars)
    {
        if (value is TextValue text && text.IsLongerThan(maxChars))
        {
            return null;
        }

        if (value is TextValue plain && !_isBase64)
        {
            return plain.Text;
        }

        using var spool = new Spool();
        var bytes = BytesOf(value, spool);
        return bytes.Length > maxChars || IsGzip(bytes) ? null : Decode(bytes);
    }

    /// <exception cref="IngestException">The value is too long, is not base64, or cannot be unpacked.</exception>
    public string Read(Value value)
    {
        if (value is TextValue plain && !_isBase64)
        {
            return plain.Text;
        }

        using var decoded = new Spool();
        using var unpacked = new Spool();
        var bytes = BytesOf(value, decoded);
        return Decode(IsGzip(bytes) ? Unpack(bytes, unpacked) : bytes);
    }

    private static bool IsGzip(ReadOnlyMemory<byte> bytes) => bytes.Span is [0x1F, 0x8B, ..];

    private ReadOnlyMemory<byte> BytesOf(Value value, Spool spool)
    {
        if (value is BytesValue file)
        {
            return file.Bytes;
        }

        using var base64 = new Base64Stream((TextValue)value);
        return spool.Fill(base64, MaxBytes + 1);
    }

    private ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> packed, Spool spool)
    {
        try
        {
            using var content = new GzipContent(packed);
            return spool.Fill(content, MaxBytes + 1);
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
        {
            throw IngestException.IllegalArgument($"field [{_field}] holds a gzip file that is damaged or cut off");
        }
    }

    private string Decode(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Length > MaxBytes)
        {
            throw TooLong();
        }

        using var reader = XmlSource.CharsetOf(bytes.Span, stated: null).Open(bytes);
        var text = new StringBuilder();
        Span<char> buffer = stackalloc char[4096];
        int count;
        while ((count = reader.Read(buffer)) > 0)
        {
            text.Append(buffer[..count]);
            if (text.Length > _maxChars)
            {
                throw TooLong();
            }
        }

        return text.ToString();
    }

    private IngestException TooLong() =>
        IngestException.IllegalArgument(
            $"field [{_field}] holds more than {_maxChars} characters of XML; "
                + $"raise {PipelineOptions.Section}:{nameof(PipelineOptions.MaxXmlChars)} to allow more"
        );
}
