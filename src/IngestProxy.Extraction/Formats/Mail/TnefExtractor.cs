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
        using var message = part.ConvertToMessage();
        new MessageWriter(context).Write(message, withOtherHeaders: false);
    }
}
