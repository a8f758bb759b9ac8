using static IngestProxy.Benchmarks.Documents.Vocabulary;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// Seeded sentences in English, with a long tail of names and numbers. Nothing in them needs escaping in markup.
/// </summary>
internal sealed class Prose(int seed)
{
    public Random Random { get; } = new(seed);

    public int Between(int lowest, int highest) => Random.Next(lowest, highest + 1);

    public bool OneIn(int times) => Random.Next(times) == 0;

    /// <summary>Joins what <paramref name="make"/> gives for 1 to <paramref name="times"/>.</summary>
    public static string Repeat(int times, Func<int, string> make) =>
        string.Concat(Enumerable.Range(1, times).Select(make));

    public string Noun() => Pick(Nouns);

    public string Name() => Capital(Repeat(Between(2, 3), _ => Syllables[Random.Next(Syllables.Length)]));

    public string Person() => $"{Name()} {Name()}";

    public string Hex() => $"{Random.Next(0x1000000):X8}";

    public string Amount() => $"{Between(100, 9_999_999) / 100.0:N2}";

    public DateTime Date() => new DateTime(2022, 1, 1).AddDays(Between(0, 1200));

    public string Heading() => Capital($"{Pick(Adjectives)} {Noun()}s {Pick(Prepositions)} the {Noun()}");

    public string Line() => Capital(Clause());

    public string Sentence()
    {
        var clause = OneIn(3) ? $"{Clause()}, {Pick(Conjunctions)} {Clause()}" : Clause();
        return OneIn(6) ? $"{Pick(Openers)}, {clause}." : $"{Capital(clause)}.";
    }

    public string Paragraph() => string.Join(' ', Enumerable.Range(0, Between(2, 7)).Select(_ => Sentence()));

    private string Clause() =>
        $"{Thing()} {Action()} {Thing()}{Repeat(Between(0, 2), _ => $" {Pick(Prepositions)} {Thing()}")}";

    private string Thing() =>
        Random.Next(20) switch
        {
            0 => Name(),
            1 => $"{Name()}’s {Noun()}",
            2 => $"{Between(2, 950)} {Noun()}s",
            3 => $"the “{Noun()}” ({Date():d MMMM yyyy})",
            < 7 => $"{Pick(Adjectives)} {Noun()}s",
            < 11 => $"{Pick(Determiners)} {Pick(Adjectives)} {Noun()}",
            _ => $"{Pick(Determiners)} {Noun()}",
        };

    private string Action() =>
        Random.Next(4) switch
        {
            0 => $"{Pick(Modals)} {Pick(Verbs)}",
            1 => $"{Pick(Verbs).TrimEnd('e')}ed",
            2 => $"was {Pick(Verbs).TrimEnd('e')}ed by",
            _ => $"has to {Pick(Verbs)}",
        };

    // Early words come far more often than late ones, as in a real text.
    private string Pick(string[] words) => words[(int)(words.Length * Math.Pow(Random.NextDouble(), 2))];

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
