using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>Reads a record's data on into the Continue records that follow it ([MS-XLS] 2.4.58).</summary>
internal sealed class ContinuedData(BiffRecord first, int start)
{
    private BiffRecord _record = first;
    private ByteRange _rest = first.Data.Cut(start);

    public bool HasMore => !_rest.IsEmpty || MoveOn();

    public int ReadByte()
    {
        if (!HasMore)
        {
            return 0;
        }

        var value = _rest.U8(0);
        _rest = _rest.Cut(1);
        return value;
    }

    public int ReadUInt16() => ReadByte() | (ReadByte() << 8);

    public long ReadUInt32() => ReadUInt16() + ((long)ReadUInt16() << 16);

    public void Skip(long count)
    {
        while (count > 0 && HasMore)
        {
            (count, _rest) = (count - _rest.Length, _rest.Cut(count));
        }
    }

    /// <summary>
    /// 2.5.293: where characters run on into the next record, that starts by saying anew how wide they are.
    /// </summary>
    public void ReadCharacters(int count, int flags, ArrayBufferWriter<char> text)
    {
        while (count > 0)
        {
            var width = (flags & 1) + 1;
            var taken = Math.Min(count, _rest.Length / width);
            var bytes = _rest.Span[..(taken * width)];
            if (width == 2)
            {
                text.Write(MemoryMarshal.Cast<byte, char>(bytes));
            }
            else
            {
                text.Advance(Encoding.Latin1.GetChars(bytes, text.GetSpan(taken)));
            }

            (count, _rest) = (count - taken, _rest.Cut(bytes.Length));
            if (count == 0 || !MoveOn())
            {
                return;
            }

            flags = ReadByte();
        }
    }

    private bool MoveOn()
    {
        while (_record.Next is { Type: BiffType.Continue } next)
        {
            _record = next;
            _rest = next.Data;
            if (!_rest.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }
}
