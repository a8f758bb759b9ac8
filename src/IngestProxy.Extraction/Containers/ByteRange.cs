using System.Buffers.Binary;
using System.Text;

namespace IngestProxy.Extraction.Containers;

/// <summary>
/// Little-endian bytes whose offsets and lengths come from a file. What lies outside reads as zero or as nothing, so a
/// damaged structure ends early instead of costing the text around it.
/// </summary>
internal readonly struct ByteRange(ReadOnlyMemory<byte> memory)
{
    public ReadOnlyMemory<byte> Memory => memory;

    public ReadOnlySpan<byte> Span => memory.Span;

    public int Length => memory.Length;

    public bool IsEmpty => memory.IsEmpty;

    public static implicit operator ByteRange(byte[] bytes) => new(bytes);

    public int U8(long at) => Holds(at, 1) ? Span[(int)at] : 0;

    public int U16(long at) => Holds(at, 2) ? BinaryPrimitives.ReadUInt16LittleEndian(Span[(int)at..]) : 0;

    public int I32(long at) => Holds(at, 4) ? BinaryPrimitives.ReadInt32LittleEndian(Span[(int)at..]) : 0;

    public uint U32(long at) => (uint)I32(at);

    public long I64(long at) => Holds(at, 8) ? BinaryPrimitives.ReadInt64LittleEndian(Span[(int)at..]) : 0;

    public double F64(long at) => BitConverter.Int64BitsToDouble(I64(at));

    /// <summary>Returns a part of the range, which is shorter or empty where it reaches beyond the end.</summary>
    public ByteRange Cut(long at, long length = int.MaxValue) =>
        Holds(at, 0) && length > 0 ? new(memory.Slice((int)at, (int)Math.Min(length, Length - at))) : default;

    public string Utf16() => Encoding.Unicode.GetString(Span[..(Length & ~1)]);

    private bool Holds(long at, int count) => at >= 0 && at <= Length - count;
}
