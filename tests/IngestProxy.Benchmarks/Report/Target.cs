namespace IngestProxy.Benchmarks.Report;

internal readonly record struct Target(double Value, bool IsFloor)
{
    public static Target AtLeast(double value) => new(value, IsFloor: true);

    public static Target AtMost(double value) => new(value, IsFloor: false);

    /// <summary>How many times better than the target a score is: 1 or more meets it.</summary>
    public double Margin(double score) => IsFloor ? score / Value : Value / score;

    public override string ToString() => $"{(IsFloor ? '≥' : '≤')} {Value}";
}
