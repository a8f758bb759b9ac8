using CsCheck;

namespace IngestProxy.Extraction.Tests.Structure;

/// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static Gen<string> OneOf(params string[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    public static void Check<T>(Gen<T> generator, int cases, Action<T> assert)
    {
        var random = new PCG(stream: 1, seed: 17);
        for (var number = 0; number < cases; number++)
        {
            var sample = generator.Generate(random, null, out _);
            if (Record.Exception(() => assert(sample)) is { } fault)
            {
                Assert.Fail($"Case {number}: {fault}\n{CsCheck.Check.Print(sample)}");
            }
        }
    }
}
