namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>The control words whose meaning needs no state.</summary>
internal static class RtfWords
{
    /// <summary>
    /// The character that a word stands for ("Special Characters"). As in Tika, each cell ends a line.
    /// </summary>
    public static char? CharacterOf(ReadOnlySpan<char> word) =>
        word switch
        {
            "par" or "\n" or "\r" or "line" or "cell" or "nestcell" or "page" or "softline" or "softpage" => '\n',
            "tab" or "pmartabql" or "pmartabqc" or "pmartabqr" or "pindtabql" or "pindtabqc" or "pindtabqr" => '\t',
            "mden" => '/', // The denominator of a fraction.
            "column" or "softcol" or "chatn" => ' ',
            "~" => '\u00A0',
            "_" => '\u2011',
            "enspace" => '\u2002',
            "emspace" => '\u2003',
            "qmspace" => '\u2005',
            "zwnj" => '\u200C',
            "zwj" => '\u200D',
            "endash" => '\u2013',
            "emdash" => '\u2014',
            "lquote" => '\u2018',
            "rquote" => '\u2019',
            "ldblquote" => '\u201C',
            "rdblquote" => '\u201D',
            "bullet" => '\u2022',
            _ => null,
        };

    /// <summary>
    /// Whether a word starts a group that holds nothing for a reader, even when no <c>\*</c> says so.
    /// </summary>
    // csharpier-ignore
    public static bool StartsData(ReadOnlySpan<char> word) =>
        word
            is "colortbl" or "stylesheet" or "filetbl" or "revtbl" or "rsidtbl" or "generator" or "listtable"
                or "listoverridetable" or "list" or "listtext" or "pntxta" or "pntxtb" or "pict" or "nonshppict" or "sp"
                or "fldinst" or "datafield" or "objclass" or "objname" or "objdata" or "bkmkstart" or "bkmkend"
                or "template" or "themedata" or "datastore" or "nonesttables";

    /// <summary>Whether a word starts the properties of a part of an equation, as <c>\mdPr</c> does.</summary>
    public static bool StartsEquationProperties(ReadOnlySpan<char> word) => word is ['m', .., 'P', 'r'];

    /// <summary>For a word that starts text of its own inside other text, what keeps the two apart.</summary>
    public static char? SeparatorOfStory(ReadOnlySpan<char> word) =>
        word switch
        {
            "header" or "headerl" or "headerr" or "headerf" or "footer" or "footerl" or "footerr" or "footerf" => '\n',
            "shptxt" or "dptxbxtext" => '\n',
            "footnote" or "annotation" or "atnid" or "atnauthor" => ' ',
            _ => null,
        };
}
