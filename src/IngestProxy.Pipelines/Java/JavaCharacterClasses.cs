using System.Collections.Concurrent;
using System.Globalization;
using System.Text;

namespace IngestProxy.Pipelines.Java;

/// <summary>The named character classes of <c>java.util.regex.Pattern</c>.</summary>
internal static class JavaCharacterClasses
{
    private const int LowerCaseBit = 0x20; // Setting this bit turns an ASCII capital into its small letter.

    // The short names of the general categories, in the order of UnicodeCategory.
    private static readonly string[] Categories =
        "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn".Split(' ');

    private static readonly ConcurrentDictionary<string, CodePointSet> KnownCategories = new();

    // The characters that differ only in case, in groups of two or more.
    private static readonly Lazy<List<int[]>> UnicodeCases = new(() =>
        [
            .. Enumerable
                .Range(0, 0x20000)
                .Where(Rune.IsValid)
                .GroupBy(Fold)
                .Select(group => group.ToArray())
                .Where(group => group.Length > 1),
        ]
    );

    /// <summary>
    /// What <c>\d</c>, <c>\s</c>, <c>\w</c>, <c>\h</c> and <c>\v</c> and their capitals match; null for other letters.
    /// </summary>
    public static CodePointSet? Predefined(int letter) =>
        letter switch
        {
            'd' => new(('0', '9')),
            's' => new(('\t', '\r'), (' ', ' ')),
            'w' => new(('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')),
            'h' => CodePointSet.Of(" \t\u00A0\u1680\u180E\u202F\u205F\u3000").Union(new((0x2000, 0x200A))),
            'v' => CodePointSet.Of("\n\v\f\r\u0085\u2028\u2029"),
            'D' or 'S' or 'W' or 'H' or 'V' => Predefined(letter | LowerCaseBit)!.Complement(),
            _ => null,
        };

    /// <summary>
    /// What <c>\p{name}</c> matches; null for scripts, blocks and the properties that .NET has no data for.
    /// </summary>
    public static CodePointSet? Property(string name, bool ignoreCase) =>
        name switch
        {
            "Lower" or "Upper" when ignoreCase => Property("Alpha", ignoreCase),
            "Lower" => new(('a', 'z')),
            "Upper" => new(('A', 'Z')),
            "Alpha" => new(('A', 'Z'), ('a', 'z')),
            "Digit" => Predefined('d'),
            "Alnum" => new(('0', '9'), ('A', 'Z'), ('a', 'z')),
            "Punct" => new(('!', '/'), (':', '@'), ('[', '`'), ('{', '~')),
            "Graph" => new(('!', '~')),
            "Print" => new((' ', '~')),
            "Blank" => CodePointSet.Of(" \t"),
            "Cntrl" => new((0, 0x1F), (0x7F, 0x7F)),
            "XDigit" => new(('0', '9'), ('A', 'F'), ('a', 'f')),
            "Space" => Predefined('s'),
            "ASCII" => new((0, 0x7F)),
            "IsLetter" or "javaLetter" => Category("L", ignoreCase),
            "IsDigit" or "javaDigit" => Category("Nd", ignoreCase),
            "IsPunctuation" => Category("P", ignoreCase),
            "IsControl" => Category("Cc", ignoreCase),
            ['I', 's', .. var category] => Category(category, ignoreCase),
            _ => Category(name.Split('=') is ["gc" or "general_category", var category] ? category : name, ignoreCase),
        };

    /// <summary>
    /// Returns a range with its letters in either case. Only ASCII letters count, unless the <c>u</c> flag is on.
    /// </summary>
    public static CodePointSet InAnyCase(int from, int to, bool unicode)
    {
        bool Within(int point) => from <= point && point <= to;
        var groups = unicode
            ? UnicodeCases.Value
            : Enumerable.Range('A', 26).Select(letter => new[] { letter, letter | LowerCaseBit });

        // Against a range, Java tries only a character's own upper and lower case. So the Kelvin sign is in a-z, and
        // not in A-Z.
        var others = groups
            .Where(group => group.Any(Within))
            .SelectMany(group => group)
            .Where(point => from == to || Within(Upper(point)) || Within(Fold(point)));
        return new(others.Select(point => (point, point)).Append((from, to)));
    }

    // Java compares the lower case of the upper case. The invariant culture does not map three letters as Java does, so
    // this method and Upper map them.
    private static int Fold(int point) => point == '\u0130' ? 'i' : Rune.ToLowerInvariant(new Rune(Upper(point))).Value;

    private static int Upper(int point) =>
        point switch
        {
            '\u0131' => 'I',
            '\u017F' => 'S',
            _ => Rune.ToUpperInvariant(new Rune(point)).Value,
        };

    private static CodePointSet? Category(string name, bool ignoreCase)
    {
        if (ignoreCase && name is "Lu" or "Ll" or "Lt")
        {
            name = "LC";
        }

        var isMember = Array.ConvertAll(Categories, category => IsPartOf(category, name));
        if (!isMember.Contains(true))
        {
            return null;
        }

        return KnownCategories.GetOrAdd(name, _ =>
            CodePointSet.Where(point => isMember[(int)CharUnicodeInfo.GetUnicodeCategory(point)])
        );
    }

    // "LC" is the letters that have a case. Any other name covers the categories that start with it, as "L" covers
    // "Lu".
    private static bool IsPartOf(string category, string name) =>
        name == "LC"
            ? category is "Lu" or "Ll" or "Lt"
            : name.Length > 0 && category.StartsWith(name, StringComparison.Ordinal);
}
