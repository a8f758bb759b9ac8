using System.Buffers;
using System.Buffers.Binary;
using System.Formats.Cbor;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace IngestProxy.Pipelines.Values;

/// <summary>
/// Reads and writes values as CBOR (RFC 8949), in which a file can travel as raw bytes. Such bytes stay slices of the
/// request in both directions.
/// </summary>
internal static class CborCodec
{
    // The major types, which are the top three bits of an item's first byte (RFC 8949, 3.1).
    private const int Unsigned = 0;
    private const int Negative = 1;
    private const int Bytes = 2;
    private const int Text = 3;
    private const int Array = 4;
    private const int Map = 5;
    private const int Tag = 6;
    private const int MajorTypeShift = 5;

    private const byte FalseByte = 0xF4;
    private const byte TrueByte = 0xF5;
    private const byte NullByte = 0xF6;

    private const int EntriesBetweenChecks = 1024;
    private const int MaxBigIntegerBits = 4096;

    private static readonly SearchValues<byte> EscapedInJson = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Select(c => (byte)c),
        .. "\"\\"u8,
    ]);

    /// <exception cref="IngestException">The bytes are not one well-formed map.</exception>
    public static MapValue ReadObject(ReadOnlyMemory<byte> cbor)
    {
        try
        {
            var reader = new CborReader(cbor, CborConformanceMode.Lax);
            if (Read(reader, 0) is MapValue map && reader.BytesRemaining == 0)
            {
                return map;
            }
        }
        catch (Exception fault) when (fault is CborContentException or InvalidOperationException or OverflowException)
        {
            // Every kind of malformed input gets the one error below.
        }

        throw new IngestException("x_content_parse_exception", "the body is not one well-formed CBOR map");
    }

    // This does not use the framework's CborWriter, which would hold a copy of every file.
    public static void Write(Value value, OutputBuffer output)
    {
        switch (value)
        {
            case MapValue or ListValue when JsonStreaming.LargeJsonOf(value) is { } json:
                JsonStreaming.Replay(json, new Sink(output));
                break;
            case MapValue map:
                WriteHead(Map, (ulong)map.Count, output);
                foreach (var (key, member) in map)
                {
                    Write(key, output);
                    Write(member, output);
                }

                break;
            case ListValue list:
                WriteHead(Array, (ulong)list.Count, output);
                foreach (var item in list)
                {
                    Write(item, output);
                }

                break;
            case TextValue { Json: { } json } when !json.Span.Contains((byte)'\\'):
                WriteString(Text, json, output);
                break;
            case TextValue text:
                WriteString(Text, Encoding.UTF8.GetBytes(text.Text), output);
                break;
            case BytesValue bytes:
                WriteString(Bytes, bytes.Bytes, output);
                break;
            case NumberValue number:
                WriteNumber(number, output);
                break;
            case BoolValue truth:
                output.Write([truth.IsTrue ? TrueByte : FalseByte]);
                break;
            default:
                output.Write([NullByte]);
                break;
        }
    }

    // A value of one byte becomes an object, so the limit is checked after the first entry and then at intervals.
    private static void CheckLimit(int entries)
    {
        if (entries % EntriesBetweenChecks == 1)
        {
            ValueLimit.Check();
        }
    }

    private static Value Read(CborReader reader, int depth)
    {
        if (depth > JsonReader.MaxDepth)
        {
            throw new CborContentException("It is nested too deeply.");
        }

        switch (reader.PeekState())
        {
            case CborReaderState.StartMap:
                return ReadMap(reader, depth);
            case CborReaderState.StartArray:
                return ReadList(reader, depth);
            case CborReaderState.Tag when !IsNumberTag(reader.PeekTag()):
                reader.ReadTag();
                return Read(reader, depth + 1);
            default:
                return ReadScalar(reader);
        }
    }

    private static bool IsNumberTag(CborTag tag) =>
        tag is CborTag.UnsignedBigNum or CborTag.NegativeBigNum or CborTag.DecimalFraction;

    private static MapValue ReadMap(CborReader reader, int depth)
    {
        var map = new MapValue();
        reader.ReadStartMap();
        while (reader.PeekState() != CborReaderState.EndMap)
        {
            var key = JavaText.Of(Read(reader, depth + 1)) ?? throw new CborContentException("A key is not text.");
            if (map[key] is not null)
            {
                throw new CborContentException("A key is there twice.");
            }

            map[key] = Read(reader, depth + 1);
            CheckLimit(map.Count);
        }

        reader.ReadEndMap();
        return map;
    }

    private static ListValue ReadList(CborReader reader, int depth)
    {
        var list = new ListValue();
        reader.ReadStartArray();
        while (reader.PeekState() != CborReaderState.EndArray)
        {
            list.Add(Read(reader, depth + 1));
            CheckLimit(list.Count);
        }

        reader.ReadEndArray();
        return list;
    }

    private static Value ReadScalar(CborReader reader)
    {
        switch (reader.PeekState())
        {
            case CborReaderState.TextString:
                var utf8 = reader.ReadDefiniteLengthTextStringBytes();
                return utf8.Span.ContainsAny(EscapedInJson)
                    ? new TextValue(Encoding.UTF8.GetString(utf8.Span))
                    : new TextValue(utf8);
            case CborReaderState.StartIndefiniteLengthTextString:
                return reader.ReadTextString();
            case CborReaderState.ByteString:
                return new BytesValue(reader.ReadDefiniteLengthByteString());
            case CborReaderState.StartIndefiniteLengthByteString:
                return new BytesValue(reader.ReadByteString());
            case CborReaderState.UnsignedInteger:
                return Number(reader.ReadUInt64());
            case CborReaderState.NegativeInteger:
                return Number(-1 - (Int128)reader.ReadCborNegativeIntegerRepresentation());
            case CborReaderState.Tag when reader.PeekTag() == CborTag.DecimalFraction:
                return Number(reader.ReadDecimal());
            case CborReaderState.Tag:
                var big = reader.ReadBigInteger();
                return big.GetBitLength() <= MaxBigIntegerBits ? Number(big) : throw new OverflowException();
            case CborReaderState.Boolean:
                return reader.ReadBoolean();
            case CborReaderState.HalfPrecisionFloat or CborReaderState.SinglePrecisionFloat:
                // JSON has no infinity and no NaN, and the cluster writes them as text.
                var single = reader.ReadSingle();
                return float.IsFinite(single) ? NumberValue.OfFloat(single) : JavaText.Of(single);
            case CborReaderState.DoublePrecisionFloat:
                var real = reader.ReadDouble();
                return double.IsFinite(real) ? new NumberValue(real) : JavaText.Of(real);
            default:
                reader.ReadSimpleValue();
                return NullValue.Instance;
        }
    }

    private static NumberValue Number(IFormattable number) =>
        new(Encoding.ASCII.GetBytes(number.ToString(null, CultureInfo.InvariantCulture)));

    private static void WriteNumber(NumberValue number, OutputBuffer output)
    {
        if (!number.IsInteger)
        {
            // Only in this mode does the writer keep a number's precision.
            var writer = new CborWriter(CborConformanceMode.Ctap2Canonical);
            if (number.IsFloat)
            {
                writer.WriteSingle((float)number.Double);
            }
            else
            {
                writer.WriteDouble(number.Double);
            }

            output.Write(writer.Encode());
            return;
        }

        var integer = BigInteger.Parse(Encoding.ASCII.GetString(number.Json.Span), CultureInfo.InvariantCulture);
        var major = integer.Sign < 0 ? Negative : Unsigned;
        var magnitude = integer.Sign < 0 ? -1 - integer : integer;
        if (magnitude <= ulong.MaxValue)
        {
            WriteHead(major, (ulong)magnitude, output);
            return;
        }

        WriteHead(Tag, (ulong)(major == Negative ? CborTag.NegativeBigNum : CborTag.UnsignedBigNum), output);
        WriteString(Bytes, magnitude.ToByteArray(isUnsigned: true, isBigEndian: true), output);
    }

    private static void WriteString(int major, ReadOnlyMemory<byte> content, OutputBuffer output)
    {
        WriteHead(major, (ulong)content.Length, output);
        output.Append(content);
    }

    private static void WriteHead(int major, ulong argument, OutputBuffer output)
    {
        // A small argument fits in the first byte. Otherwise that byte says how many bytes follow (RFC 8949, 3).
        var (information, length) = argument switch
        {
            < 24 => ((int)argument, 0),
            <= byte.MaxValue => (24, 1),
            <= ushort.MaxValue => (25, 2),
            <= uint.MaxValue => (26, 4),
            _ => (27, 8),
        };
        Span<byte> digits = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(digits, argument);
        output.Write([(byte)((major << MajorTypeShift) | information), .. digits[^length..]]);
    }

    // The number of entries is not known beforehand, so maps and lists have an indefinite length.
    private sealed class Sink(OutputBuffer output) : IValueSink
    {
        private const byte IndefiniteLength = 31;
        private const byte Break = 0xFF;

        public void Open(bool isMap)
        {
            var major = isMap ? Map : Array;
            output.Write([(byte)((major << MajorTypeShift) | IndefiniteLength)]);
        }

        public void Key(string key) => Write(key, output);

        public void Scalar(Value value) => Write(value, output);

        public void Close(bool isMap) => output.Write([Break]);
    }
}
