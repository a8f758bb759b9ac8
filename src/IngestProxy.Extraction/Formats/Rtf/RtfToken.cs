namespace IngestProxy.Extraction.Formats.Rtf;

internal enum RtfToken
{
    End,
    GroupStart,
    GroupEnd,

    /// <summary>A control word, or a control symbol as a word of one character.</summary>
    Control,

    /// <summary>A run of plain bytes.</summary>
    Text,

    /// <summary>One escaped byte, in <see cref="RtfLexer.Parameter"/>.</summary>
    Byte,

    /// <summary>The data after <c>\bin</c>.</summary>
    Binary,
}
