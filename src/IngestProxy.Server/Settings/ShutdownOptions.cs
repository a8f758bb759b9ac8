namespace IngestProxy.Settings;

/// <summary>The <c>Shutdown</c> section of the settings: what happens after SIGTERM or Ctrl-C.</summary>
internal sealed class ShutdownOptions
{
    public const string Section = "Shutdown";

    /// <summary>
    /// How long requests are still taken, though readiness fails: a load balancer needs a moment to stop sending them.
    /// </summary>
    public TimeSpan Delay { get; set; }

    /// <summary>How long the requests under way then have to finish.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(1);

    // A bare number is read as days, which the upper bound catches.
    public IEnumerable<string> Validate() =>
        from setting in new[] { (Name: nameof(Delay), Value: Delay), (Name: nameof(Timeout), Value: Timeout) }
        where setting.Value < TimeSpan.Zero || setting.Value >= TimeSpan.FromDays(1)
        select $"{Section}:{setting.Name} must be under a day, written as hh:mm:ss.";
}
