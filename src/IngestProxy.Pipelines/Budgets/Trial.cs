namespace IngestProxy.Pipelines.Budgets;

/// <summary>
/// The limits on an attempt to do a step in the proxy's own process: work in proportion to the input, and a few
/// milliseconds for expressions. A step that exceeds either limit is abandoned, and done again in a worker.
/// </summary>
/// <param name="inputChars">The length of the step's input.</param>
internal sealed class Trial(int inputChars)
{
    private const int UnitsPerChar = 16;
    private const int BaseUnits = 4096;

    private long _unitsLeft = BaseUnits + ((long)inputChars * UnitsPerChar);

    /// <summary>The time that all of the step's XPath or regular expressions may take together.</summary>
    public static TimeSpan ExpressionTime { get; } = TimeSpan.FromMilliseconds(10);

    /// <summary>Counts work against the limit.</summary>
    /// <param name="units">Characters that were made or read, or moves from one node to another.</param>
    /// <exception cref="TrialFailedException">The work is out of proportion to the input.</exception>
    public void Charge(int units)
    {
        _unitsLeft -= units;
        if (_unitsLeft < 0)
        {
            throw new TrialFailedException(tookTooLong: false);
        }
    }
}

/// <summary>A step is not cheap on this document, and must be done in a worker. Nothing has been changed.</summary>
internal sealed class TrialFailedException(bool tookTooLong) : Exception
{
    public bool TookTooLong { get; } = tookTooLong;
}
