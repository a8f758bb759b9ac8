using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace IngestProxy.Tests.Fuzzing;

/// <summary>
/// Changes where a PDF's pages draw their text and rules, and leaves the file sound. Damage to its bytes would seldom
/// get as far as the layout.
/// </summary>
internal static partial class PdfMutator
{
    private static readonly string[] Edges = ["0", "-1", "0.0001", "1", "72", "-300", "100000", "999999999999"];

    /// <returns>Null for a file whose objects or content this cannot find.</returns>
    public static byte[]? MoveThings(byte[] sample, Random random)
    {
        var file = Encoding.Latin1.GetString(sample);
        var contents = ContentObject()
            .Matches(file)
            .Select(match => (Number: match.Groups["number"].Value, Text: Unpack(match)))
            .Where(content => content.Text.Contains("BT", StringComparison.Ordinal))
            .ToArray();
        if (contents.Length == 0 || LastSection().Match(file) is not { Success: true } last)
        {
            return null;
        }

        // An update (ISO 32000-1, 7.5.6) replaces one stream.
        var (number, text) = random.GetItems(contents, 1)[0];
        var changed = Change(text, random);
        var body = $"{file}\n{number} 0 obj\n<</Length {changed.Length}>>\nstream\n{changed}\nendstream\nendobj\n";
        return Encoding.Latin1.GetBytes(
            $"{body}xref\n{number} 1\n{file.Length + 1:D10} 00000 n \ntrailer\n<</Prev "
                + $"{last.Groups["offset"]}{last.Groups["trailer"]}"
                + $"startxref\n{body.Length}\n%%EOF\n"
        );
    }

    private static string Change(string content, Random random)
    {
        var copies = random.Next(4) == 0 ? 1 << random.Next(6) : 1;
        var oneIn = 1 << random.Next(1, 8);
        return Number()
            .Replace(string.Join('\n', Enumerable.Repeat(content, copies)), match =>
                random.Next(oneIn) > 0 ? match.Value : Changed(match.Value, random)
            );
    }

    private static string Changed(string number, Random random) =>
        random.Next(4) == 0
            ? random.GetItems(Edges, 1)[0]
            : (
                double.Parse(number, CultureInfo.InvariantCulture)
                + ((random.NextDouble() - 0.5) * (1 << random.Next(10)))
            ).ToString("0.##", CultureInfo.InvariantCulture);

    private static string Unpack(Match stream)
    {
        var data = stream.Groups["data"].Value;
        if (!stream.Groups["dictionary"].Value.Contains("Filter", StringComparison.Ordinal))
        {
            return data;
        }

        try
        {
            using var packed = new ZLibStream(
                new MemoryStream(Encoding.Latin1.GetBytes(data)),
                CompressionMode.Decompress
            );
            using var reader = new StreamReader(packed, Encoding.Latin1);
            return reader.ReadToEnd();
        }
        catch (InvalidDataException)
        {
            // It is encrypted, or has another filter.
            return "";
        }
    }

    // A page's content has no entry but its length and its filter.
    [GeneratedRegex(
        @"\b(?<number>\d+) 0 obj\s*<<(?<dictionary>(\s*/(Length [\d R]+|Filter\s*/FlateDecode))+)\s*>>\s*stream\r?\n(?<data>.*?)endstream",
        RegexOptions.Singleline
    )]
    private static partial Regex ContentObject();

    [GeneratedRegex(@"trailer\s*<<(?<trailer>.{1,600}?)startxref\s+(?<offset>\d+)", RegexOptions.Singleline)]
    private static partial Regex LastSection();

    [GeneratedRegex(@"(?<=\s)-?[0-9]+(\.[0-9]+)?(?=\s)")]
    private static partial Regex Number();
}
