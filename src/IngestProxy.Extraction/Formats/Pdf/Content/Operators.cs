namespace IngestProxy.Extraction.Formats.Pdf.Content;

internal static class Operators
{
    /// <summary>Whether this is one of the standard's other operators, which paint, colour or clip.</summary>
    // csharpier-ignore
    public static bool IsForGraphics(Operator letters) =>
        ((int)letters >> 8, (char)(byte)letters) switch
        {
            (0, 'm' or 'l' or 'c' or 'v' or 'y' or 'h' or 'S' or 's' or 'f' or 'F' or 'B' or 'b' or 'n' or 'W') => true,
            (0, 'w' or 'J' or 'j' or 'M' or 'd' or 'i' or 'G' or 'g' or 'K' or 'k') => true,
            ('E', 'T') or ('T', 'r') or ('r', 'e' or 'g' or 'i') or ('R', 'G') => true,
            ('f' or 'B' or 'b' or 'W', '*') or ('g', 's') => true,
            ('C', 'S') or ('c', 's') or ('S', 'C') or ('s', 'c' or 'h') or ('d', '0' or '1') => true,
            ('M' or 'D', 'P') or ('B' or 'E', 'X') => true,
            (('S' << 8) | 'C', 'N') or (('s' << 8) | 'c', 'n') => true,
            _ => false,
        };
}
