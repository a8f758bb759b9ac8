namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>The ids of the properties that are read ([MS-OXPROPS]).</summary>
internal enum OutlookTag
{
    Subject = 0x0037,
    SubmitTime = 0x0039,
    Topic = 0x0070,
    SenderName = 0x0C1A,
    DisplayBcc = 0x0E02,
    DisplayCc = 0x0E03,
    DisplayTo = 0x0E04,
    Body = 0x1000,
    CompressedRtf = 0x1009,
    Html = 0x1013,
    DisplayName = 0x3001,
    Address = 0x3003,
    CreationTime = 0x3007,
    ModificationTime = 0x3008,
    AttachedData = 0x3701,
    ShortFileName = 0x3704,
    FileName = 0x3707,
    MimeType = 0x370E,
    SmtpAddress = 0x39FE,
    InternetCodePage = 0x3FDE,
    MessageCodePage = 0x3FFD,
}
