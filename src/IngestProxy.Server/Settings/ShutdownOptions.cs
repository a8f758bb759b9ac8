namespace IngestProxy.Settings;

/// <summary>The <c>Shutdown</c> section of the settings: what happens after SIGTERM or Ctrl-C.</summary>
internal sealed class ShutdownOptions
{
    public const string Section = "Shutdown";

    /// <summary>
    /// How long requests are still taken, though readiness fails: a load balancer needs a moment to stop sending them.
    /// </summary>
    public TimeSpan Delay { get; set; }

    /// <summary>How long the requests under way have to finish after <see cref="Delay"/>.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(1);

    public IEnumerable<string> Validate()
    {
        // A bare number is read as days, which the upper bound catches.
        (string Name, TimeSpan Value)[] times = [(nameof(Delay), Delay), (nameof(Timeout), Timeout)];
        foreach (var (name, value) in times)
        {
            if (value < TimeSpan.Zero || value >= TimeSpan.FromDays(1))
            {
                yield return $"{Section}:{name} must be under a day, written as hh:mm:ss.";
            }
        }
    }
}
