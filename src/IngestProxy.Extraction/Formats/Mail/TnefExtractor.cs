using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;
using MimeKit;
using MimeKit.Tnef;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>The <c>winmail.dat</c> in which Outlook wraps a mail's body and attachments ([MS-OXTNEF]).</summary>
internal sealed class TnefExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var part = new TnefPart { Content = new MimeContent(input.OpenStream()) };
        using var message = LibraryCall.Run(part.ConvertToMessage, "its attributes are damaged.");
        new MessageWriter(context).Write(message, withOtherHeaders: false);
        if (!context.Text.IsFull && IsCutOff(new ByteRange(input.Bytes)))
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }
    }

    // 2.1.3.2: after the signature and a key, each attribute is a level, an id, a length, its data and a checksum.
    private static bool IsCutOff(ByteRange file)
    {
        const int FirstAttribute = 6,
            LengthAt = 5,
            Frame = 11;
        long at = FirstAttribute;
        while (file.U8(at) is 1 or 2)
        {
            at += Frame + (long)file.U32(at + LengthAt);
        }

        return at > file.Length;
    }
}
