using System.Collections.Concurrent;

namespace IngestProxy.Telemetry;

/// <summary>
/// Bounds a label whose values come from callers or files: the first few keep their names, and the rest share one.
/// </summary>
internal sealed class LabelValues
{
    private const string None = "none";
    private const string Other = "other";
    private const int MaxCount = 50;
    private const int MaxLength = 128;

    private readonly ConcurrentDictionary<string, string> _known = new();
    private readonly Lock _lock = new();

    public string For(string? value)
    {
        if (value is null)
        {
            return None;
        }

        if (_known.ContainsKey(value))
        {
            return value;
        }

        if (value.Length > MaxLength || value.Any(char.IsControl))
        {
            return Other;
        }

        lock (_lock)
        {
            return _known.Count < MaxCount ? _known.GetOrAdd(value, value) : _known.GetValueOrDefault(value, Other);
        }
    }
}
