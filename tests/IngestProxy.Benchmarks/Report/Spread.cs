namespace IngestProxy.Benchmarks.Report;

internal readonly record struct Spread(double Median, double Lowest, double Highest)
{
    public static Spread Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return new Spread((sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted[0], sorted[^1]);
    }

    /// <summary>The least of the values that so many in a hundred do not exceed.</summary>
    public static double Percentile(double[] values, int percent) =>
        values.Order().ElementAt((((values.Length * percent) + 99) / 100) - 1);
}
