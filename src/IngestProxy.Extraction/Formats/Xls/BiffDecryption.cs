using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office.Encryption;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>Decrypts a workbook's stream ([MS-XLS] 2.2.10, 2.4.117).</summary>
internal static class BiffDecryption
{
    private const int BlockLength = 1024;

    /// <returns>The stream as it is, if it is not encrypted.</returns>
    public static (ByteRange Stream, Rc4Key? Key) Open(ByteRange stream, int version, ExtractionContext context)
    {
        var pass = new BiffRecord(stream, 0);
        while (pass.Exists && pass.Type is not (BiffType.FilePass or BiffType.Eof or BiffType.Xf))
        {
            pass = pass.Next;
        }

        if (pass.Type != BiffType.FilePass)
        {
            return (stream, null);
        }

        var info = version == 8 ? pass.Data.Cut(2) : pass.Data;
        var isXor = version < 8 || pass.Data.U16(0) == 0;
        var xor = isXor
            ? Passwords.Unlock(context, "Excel file", password => XorKey.TryCreate(password, info.U16(0), info.U16(2)))
            : null;
        var rc4 = isXor ? null : Passwords.Unlock(context, "Excel file", password => Rc4Key.TryCreate(info, password));

        // The cipher runs over the whole stream, although the heads of records and some whole records are left as they
        // were.
        var plain = rc4?.DecryptBlocks(stream, BlockLength) ?? stream.Span.ToArray();
        for (var record = new BiffRecord(stream, 0); record.Exists; record = record.Next)
        {
            var start = record.Offset + BiffRecord.HeaderLength;
            var length = record.Data.Length;
            xor?.DecryptRecord(plain.AsSpan(start, length), start + length);
            var clear = record.Offset <= pass.Offset ? length : ClearLength(record, version);
            stream.Cut(record.Offset, BiffRecord.HeaderLength + clear).Span.CopyTo(plain.AsSpan(record.Offset));
        }

        return (plain, rc4);
    }

    private static int ClearLength(BiffRecord record, int version) =>
        record.Type switch
        {
            BiffType.BoundSheet when version >= 5 => sizeof(int),
            BiffType.InterfaceHeader
            or BiffType.UserExclusive
            or BiffType.FileLock
            or BiffType.RevisionInfo
            or BiffType.RevisionHead => record.Data.Length,
            _ => record.IsBof ? record.Data.Length : 0,
        };
}
