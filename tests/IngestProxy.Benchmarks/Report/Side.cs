using IngestProxy.Benchmarks.Load;

namespace IngestProxy.Benchmarks.Report;

/// <summary>One side's figure in each round.</summary>
internal sealed record Side(string Name, double[] Rounds)
{
    public double Median => Spread.Of(Rounds).Median;

    public static Side Rates(string name, Turn[] turns) => new(name, [.. turns.Select(turn => turn.Rate)]);
}
