using CsCheck;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Tests.Structure;

/// <summary>A block that a test reports, with the lines that a parser must find for it.</summary>
internal sealed record ReportedBlock(Action<TextSink> Report, (string Kind, string Text)[] Lines)
{
    public override string ToString() => string.Join('\n', Lines);
}

/// <summary>Makes documents of every kind of block, from words that a test chooses.</summary>
internal static class RandomDocument
{
    private const string Address = "https://example.org/a_b?c=1&copy;d";

    public static Gen<ReportedBlock[]> Of(Gen<string> word, int mostWords, int mostRows)
    {
        var words = word.Array[1, mostWords].Select(chosen => string.Join(' ', chosen));
        var few = word.Array[1, 3].Select(chosen => string.Join(' ', chosen));
        var text = Gen.Frequency((4, words.Select(Plain)), (1, Gen.Select(word, few, word, Linked)));
        var cell = Gen.Frequency((1, Gen.Const(Plain(""))), (6, few.Select(Plain)), (1, text));
        var item = Gen.Select(Gen.Int[0, 3], Seeded.OneOf("", "", "1.", "7.", "12)"), text);
        var table = Gen.Int[2, 4].SelectMany(columns => cell.Array[columns].Array[2, mostRows]);
        return Gen.Frequency(
            (4, text.Select(line => Single("p", line, _ => { }))),
            (
                2,
                Gen.Select(Gen.Int[1, 6], few, (level, title) =>
                    Single($"h{level}", Plain(title), sink => sink.MarkHeading(level))
                )
            ),
            (2, Gen.Select(item.Array[1, mostRows], few, List)),
            (2, table.Where(rows => rows.All(row => row.Any(own => own.Expected != ""))).Select(Table)),
            (1, few.Array[1, mostRows].Select(Preformatted))
        ).Array[1, 8];
    }

    public static void Report(IEnumerable<ReportedBlock> blocks, TextSink sink)
    {
        foreach (var block in blocks)
        {
            block.Report(sink);
        }
    }

    private static Text Plain(string words) => new(sink => sink.Append(words), words);

    private static Text Linked(string before, string words, string after) =>
        new(
            sink =>
            {
                sink.Append(before);
                sink.MarkLinkStart(Address);
                sink.Append(words);
                sink.MarkLinkEnd();
                sink.Append(after);
            },
            $"{before}⟦{words}→{Address}⟧{after}"
        );

    private static ReportedBlock Single(string kind, Text text, Action<TextSink> mark) =>
        new(
            sink =>
            {
                mark(sink);
                text.Write(sink);
                sink.EndBlock();
            },
            [(kind, text.Expected)]
        );

    // The paragraph after it keeps it apart from a next list.
    private static ReportedBlock List((int Depth, string Label, Text Text)[] items, string after)
    {
        var depth = -1;
        var blocks = items
            .Select(item => (Depth: depth = Math.Min(item.Depth, depth + 1), item.Label, item.Text))
            .Select(item =>
                Single($"item {item.Depth} {(item.Label == "" ? "-" : item.Label)}", item.Text, sink =>
                    sink.MarkListItem(item.Depth, item.Label)
                )
            )
            .Append(Single("p", Plain(after), _ => { }))
            .ToList();
        return new ReportedBlock(sink => Report(blocks, sink), [.. blocks.SelectMany(block => block.Lines)]);
    }

    private static ReportedBlock Table(Text[][] rows) =>
        new(
            sink =>
            {
                sink.MarkTableStart(TableKind.Data);
                foreach (var row in rows)
                {
                    foreach (var cell in row)
                    {
                        sink.StartCell();
                        cell.Write(sink);
                    }

                    sink.EndRow();
                }

                sink.EndTable();
            },
            [
                .. rows.Select(
                    (row, index) =>
                        (index == 0 ? "header" : "row", string.Join('\t', row.Select(cell => cell.Expected)))
                ),
            ]
        );

    private static ReportedBlock Preformatted(string[] lines) =>
        Single("pre", Plain(string.Join("\n  ", lines)), sink => sink.MarkPreformatted());

    private sealed record Text(Action<TextSink> Write, string Expected);
}
