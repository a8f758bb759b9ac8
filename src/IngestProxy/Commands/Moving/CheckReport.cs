namespace IngestProxy.Commands.Moving;

/// <summary>Prints what <c>check</c> finds, as it finds it, and counts what is amiss.</summary>
internal sealed class CheckReport(TextWriter output)
{
    private bool _hasBegun;

    /// <summary>How many findings would make writes fail.</summary>
    public int Problems { get; private set; }

    public int Warnings { get; private set; }

    public void Heading(string text)
    {
        if (_hasBegun)
        {
            output.WriteLine();
        }

        _hasBegun = true;
        output.WriteLine(SafeText.Line(text));
    }

    public void Line(string text) => output.WriteLine($"  {SafeText.Line(text)}");

    public void Ok(string text) => Line($"ok: {text}");

    public void Warn(string text)
    {
        Warnings++;
        Line($"warning: {text}");
    }

    public void Fail(string text)
    {
        Problems++;
        Line($"problem: {text}");
    }
}
