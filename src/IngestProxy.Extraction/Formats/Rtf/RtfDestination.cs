namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Where a group's text goes.</summary>
internal enum RtfDestination : byte
{
    Body,

    /// <summary>Nowhere, though a group inside may have text: a shape's instructions, the info group.</summary>
    Silent,

    /// <summary>A property in the info group.</summary>
    Property,

    /// <summary>The names of fonts.</summary>
    FontTable,

    /// <summary>The code of a field.</summary>
    FieldCode,
}
