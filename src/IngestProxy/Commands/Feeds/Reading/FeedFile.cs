using System.Buffers;
using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Terminal;
using IngestProxy.Extraction.Detection.Charsets;

namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>
/// A feed's bytes as text: unpacked if they are gzip, and decoded. It never seeks, so it can be a pipe.
/// </summary>
internal sealed partial class FeedFile : IDisposable
{
    public const string StandardInput = "-";

    /// <summary>
    /// Stands for bytes that the encoding does not have. XML forbids this character, so it is in no sound feed.
    /// </summary>
    public const char Undecodable = '\uFFFF';

    private const int HeadLength = 64 << 10;

    private readonly Stream _file;
    private readonly long _length;

    private FeedFile(Stream file, Charset? charset)
    {
        _file = file;
        _length = file.CanSeek ? file.Length : 0;
        var (head, bytes) = Peek(file);
        if (head is [0x1F, 0x8B, ..])
        {
            (head, bytes) = Peek(new GZipStream(bytes, CompressionMode.Decompress));
        }

        charset =
            UnicodeAndEbcdicDetector.Detect(head) is { } shown && (charset is null || shown.IsUnlikeAscii)
                ? shown
                : charset ?? Declared(head);
        var encoding = (Encoding)charset.Encoding.Clone();
        encoding.DecoderFallback = new DecoderReplacementFallback($"{Undecodable}");
        EncodingName = charset.Name;
        Text = new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false, HeadLength);
    }

    public TextReader Text { get; }

    public string EncodingName { get; }

    /// <summary>How much has been read, from 0 to 1; null for a pipe.</summary>
    public double? Share => _length > 0 ? (double)_file.Position / _length : null;

    /// <summary>A charset that is given overrules what the feed declares.</summary>
    /// <exception cref="CommandException">It cannot be opened, or declares an encoding that is not known.</exception>
    public static FeedFile Open(string path, Charset? charset)
    {
        try
        {
            return new FeedFile(
                path == StandardInput
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0),
                charset
            );
        }
        catch (Exception fault) when (IsFault(fault))
        {
            throw new CommandException($"The feed cannot be read: {Describe(fault)}");
        }
    }

    public static bool IsFault(Exception fault) => IDisk.IsFault(fault) || fault is InvalidDataException;

    // .NET blames every damaged stream on an unsupported method of compression.
    public static string Describe(Exception fault) =>
        fault is InvalidDataException ? "Its gzip data is damaged." : fault.Message;

    public void Dispose()
    {
        Text.Dispose();
        _file.Dispose();
    }

    private static (byte[] Head, Stream Whole) Peek(Stream stream)
    {
        var pipe = PipeReader.Create(stream, new StreamPipeReaderOptions(bufferSize: HeadLength));
        var buffer = pipe.ReadAtLeastAsync(HeadLength).AsTask().GetAwaiter().GetResult().Buffer;
        var head = buffer.ToArray();
        pipe.AdvanceTo(buffer.Start);
        return (head, pipe.AsStream());
    }

    private static Charset Declared(ReadOnlySpan<byte> head)
    {
        // Other encodings do not make valid UTF-8 by chance, but a feed that was converted often keeps its old
        // declaration.
        var sample = head.Length < HeadLength ? head : head[..(head.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)];
        if (!Ascii.IsValid(sample) && Utf8.IsValid(sample))
        {
            return Charset.Of(Charset.Utf8);
        }

        if (Declaration().Match(Encoding.Latin1.GetString(head)).Groups[1] is not { Success: true, Value: var label })
        {
            return Charset.Of(Charset.Utf8);
        }

        var declared = Charset.FromLabel(label)
            ?? throw new CommandException(
                $"The feed declares the encoding \"{label}\", which is not known. Name another with --encoding."
            );

        // The declaration was just read as ASCII, so it is wrong if it says UTF-16.
        return declared.IsUnlikeAscii ? Charset.Of(Charset.Utf8) : declared;
    }

    [GeneratedRegex("""\A\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]{1,64})["']""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();
}
