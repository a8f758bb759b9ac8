using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>What the library does not say of a rar's blocks. RARLAB's technical notes describe both versions.</summary>
internal readonly struct RarLayout(ByteRange file)
{
    private const int OldSignatureLength = 7,
        SignatureLength = 8,
        ChecksumLength = 4;
    private const int OldEncryptedHeaders = 0x80,
        OldHasData = 0x8000,
        OldLargeFile = 0x100;
    private const int OldFile = 0x74,
        OldEnd = 0x7B;
    private const int HasExtra = 1,
        HasData = 2,
        Encryption = 4,
        End = 5;

    /// <summary>Whether the list of files is itself encrypted.</summary>
    public bool HidesNames =>
        IsVersion5
            ? BlockAt(SignatureLength).Type == Encryption
            : (file.U16(OldSignatureLength + 3) & OldEncryptedHeaders) != 0;

    /// <summary>Whether the file ends before its last block does. Under encryption that cannot be told.</summary>
    public bool IsCutOff => !HidesNames && (IsVersion5 ? LacksEnd() : EndsInOldBlock());

    public bool IsVersion5 => file.U8(OldSignatureLength - 1) == 1;

    private bool LacksEnd()
    {
        for (long at = SignatureLength; at < file.Length; )
        {
            (var type, at) = BlockAt(at);
            if (type == End)
            {
                return false;
            }
        }

        return true;
    }

    // The block that marks the end is optional before version 5.
    private bool EndsInOldBlock()
    {
        long at = OldSignatureLength;
        while (at < file.Length && file.U8(at + 2) != OldEnd)
        {
            var type = file.U8(at + 2);
            var flags = file.U16(at + 3);
            var length = file.U16(at + 5);
            var isLarge = type == OldFile && (flags & OldLargeFile) != 0 && file.U32(at + 32) != 0;
            if (length == 0 || isLarge)
            {
                return true;
            }

            at += length + ((flags & OldHasData) != 0 ? (long)file.U32(at + 7) : 0);
        }

        return at > file.Length;
    }

    private (long Type, long Next) BlockAt(long at)
    {
        at += ChecksumLength;
        var length = TakeNumber(ref at);
        var next = at + length;
        var type = TakeNumber(ref at);
        var flags = TakeNumber(ref at);
        if ((flags & HasExtra) != 0)
        {
            TakeNumber(ref at);
        }

        return (type, (flags & HasData) != 0 ? next + TakeNumber(ref at) : next);
    }

    // Seven bits in each byte, the lowest first. Writers pad a number to as many as ten bytes.
    private long TakeNumber(ref long at)
    {
        long number = 0;
        for (var shift = 0; shift < 70; shift += 7)
        {
            var next = file.U8(at++);
            if (shift < 49)
            {
                number |= (long)(next & 0x7F) << shift;
            }

            if (next < 0x80)
            {
                break;
            }
        }

        return number;
    }
}
