using System.Buffers;
using System.Buffers.Text;
using System.Text;

namespace IngestProxy.Pipelines.Values;

/// <summary>Writes values as JSON. What was read from JSON and not opened goes out as it came in.</summary>
internal static class JsonWriter
{
    // A level of zero or more is the indentation of pretty output. These two levels stand for output without any:
    // Verbatim copies unopened JSON as it is, and Compact writes it anew.
    private const int Verbatim = -1;
    private const int Compact = -2;

    // Indentation can make deeply nested values a thousand times as long, so it stops after more than anyone would
    // read.
    private const int MaxIndentedBytes = 16 << 20;

    // Keys and most values are short and need no escape, and are written in one go.
    private const int ShortText = 128;
    private static readonly SearchValues<char> PlainAscii = SearchValues.Create(
        " !#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~"
    );

    public static void Write(Value value, OutputBuffer output) => Write(value, output, Verbatim);

    /// <summary>Writes a value in the layout of the cluster's <c>?pretty</c>.</summary>
    public static void WritePretty(Value value, OutputBuffer output)
    {
        Write(value, output, 0);
        output.Write("\n"u8);
    }

    /// <summary>Writes a value on one line, without the white space and the comments that it was read with.</summary>
    public static void WriteCompact(Value value, OutputBuffer output) => Write(value, output, Compact);

    /// <summary>Returns the text that <see cref="WriteCompact"/> would write.</summary>
    public static string ToText(Value value)
    {
        using var output = new OutputBuffer();
        Write(value, output, Compact);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private static void Write(Value value, OutputBuffer output, int level)
    {
        switch (value)
        {
            case TextValue { Json: { } json }:
                output.Write("\""u8);
                output.Append(json);
                output.Write("\""u8);
                break;
            case TextValue text:
                WriteString(text.Text, output);
                break;
            case BytesValue bytes:
                WriteBase64(bytes.Bytes.Span, output);
                break;
            case NumberValue number:
                output.Append(number.Json);
                break;
            case BoolValue truth:
                output.Write(truth.IsTrue ? "true"u8 : "false"u8);
                break;
            case MapValue { UnopenedJson: { } json } when level == Verbatim:
                output.Append(json);
                break;
            case ListValue { UnopenedJson: { } json } when level == Verbatim:
                output.Append(json);
                break;
            case MapValue or ListValue when JsonStreaming.LargeJsonOf(value) is { } json:
                JsonStreaming.Replay(json, new Sink(output, level));
                break;
            case MapValue map:
                WriteMap(map, output, level);
                break;
            case ListValue list:
                WriteList(list, output, level);
                break;
            default:
                output.Write("null"u8);
                break;
        }
    }

    private static void WriteMap(MapValue map, OutputBuffer output, int level)
    {
        output.Write("{"u8);
        var isFirst = true;
        foreach (var (key, member) in map)
        {
            StartEntry(output, level, ref isFirst);
            WriteKey(key, output, level);
            Write(member, output, InnerLevel(level));
        }

        Close(output, level, isFirst, "}"u8);
    }

    private static void WriteList(ListValue list, OutputBuffer output, int level)
    {
        output.Write("["u8);
        var isFirst = true;
        foreach (var item in list)
        {
            StartEntry(output, level, ref isFirst);
            Write(item, output, InnerLevel(level));
        }

        Close(output, level, isFirst, "]"u8);
    }

    private static void WriteKey(string key, OutputBuffer output, int level)
    {
        WriteString(key, output);
        output.Write(level < 0 ? ":"u8 : " : "u8);
    }

    private static void WriteString(string text, OutputBuffer output)
    {
        if (text.Length <= ShortText && !text.AsSpan().ContainsAnyExcept(PlainAscii))
        {
            var room = output.GetSpan(text.Length + 2);
            room[0] = (byte)'"';
            room[text.Length + 1] = (byte)'"';
            Ascii.FromUtf16(text, room[1..], out _);
            output.Advance(text.Length + 2);
            return;
        }

        output.Write("\""u8);
        JsonStrings.Escape(text, output);
        output.Write("\""u8);
    }

    private static void WriteBase64(ReadOnlySpan<byte> bytes, OutputBuffer output)
    {
        const int BytesAtOnce = 3 << 13; // A multiple of three, so that only the last piece is padded.
        output.Write("\""u8);
        while (!bytes.IsEmpty)
        {
            var piece = bytes[..Math.Min(bytes.Length, BytesAtOnce)];
            var room = output.GetSpan(Base64.GetMaxEncodedToUtf8Length(piece.Length));
            Base64.EncodeToUtf8(piece, room, out _, out var written);
            output.Advance(written);
            bytes = bytes[piece.Length..];
        }

        output.Write("\""u8);
    }

    private static void StartEntry(OutputBuffer output, int level, ref bool isFirst)
    {
        if (!isFirst)
        {
            output.Write(","u8);
        }

        isFirst = false;
        if (level >= 0)
        {
            NewLine(output, level + 1);
        }
    }

    private static void Close(OutputBuffer output, int level, bool isEmpty, ReadOnlySpan<byte> bracket)
    {
        if (level >= 0 && isEmpty)
        {
            output.Write(" "u8);
        }
        else if (level >= 0)
        {
            NewLine(output, level);
        }

        output.Write(bracket);
    }

    private static void NewLine(OutputBuffer output, int level)
    {
        if (output.Length > MaxIndentedBytes)
        {
            return;
        }

        output.Write("\n"u8);
        for (var i = 0; i < level; i++)
        {
            output.Write("  "u8);
        }
    }

    private static int InnerLevel(int level) => level < 0 ? level : level + 1;

    private sealed class Sink(OutputBuffer output, int level) : IValueSink
    {
        // The level of the open container. At the start none is open, so it is one less than that of the value.
        private int _level = level < 0 ? level : level - 1;
        private bool _isFirst;
        private bool _followsKey = true;

        public void Open(bool isMap)
        {
            StartValue();
            output.Write(isMap ? "{"u8 : "["u8);
            _level = level < 0 ? level : _level + 1;
            _isFirst = true;
        }

        public void Key(string key)
        {
            StartEntry(output, _level, ref _isFirst);
            WriteKey(key, output, _level);
            _followsKey = true;
        }

        public void Scalar(Value value)
        {
            StartValue();
            Write(value, output, level);
        }

        public void Close(bool isMap)
        {
            JsonWriter.Close(output, _level, _isFirst, isMap ? "}"u8 : "]"u8);
            _level = level < 0 ? level : _level - 1;
            _isFirst = false;
        }

        private void StartValue()
        {
            if (!_followsKey)
            {
                StartEntry(output, _level, ref _isFirst);
            }

            _followsKey = false;
        }
    }
}
