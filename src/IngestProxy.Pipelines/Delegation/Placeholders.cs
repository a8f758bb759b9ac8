using System.Security.Cryptography;
using System.Text;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Delegation;

/// <summary>
/// The short strings that stand for one document's large values in a <c>_simulate</c> call. Each stands for one value,
/// so that value is found again wherever the steps have moved or copied its placeholder.
/// </summary>
internal sealed class Placeholders
{
    private const int PrefixLength = 32;

    private readonly Dictionary<string, Value> _values = [];

    // The prefix is random, so that no document holds it. It has only digits, so that a change of case or an escape
    // leaves it recognisable.
    private string Prefix => field ??= RandomNumberGenerator.GetString("0123456789", PrefixLength);

    private byte[] PrefixBytes => field ??= Encoding.ASCII.GetBytes(Prefix);

    /// <returns>The placeholder to send for <paramref name="value"/>.</returns>
    public Value Add(Value value)
    {
        var placeholder = $"{Prefix}_{_values.Count}_";
        _values[placeholder] = value;
        return placeholder;
    }

    /// <summary>
    /// Whether <see cref="Restore"/> removes every trace of a placeholder from a result. It does not if one has become
    /// part of a longer string, a key, a metadata field or an error: a step has then read what it stands for.
    /// </summary>
    /// <param name="result">A document's entry in the answer of <c>_simulate</c>.</param>
    public bool CanRestore(Value result)
    {
        if (_values.Count == 0)
        {
            return true;
        }

        if (result is not MapValue entry || entry["doc"] is not MapValue document)
        {
            return !HasTrace(result, evenIfRestorable: true);
        }

        return !document.Any(part => HasTrace(part.Value, evenIfRestorable: part.Key is not ("_source" or "_ingest")));
    }

    /// <summary>Puts the real values in place of their placeholders. A map or a list is changed in place.</summary>
    public Value Restore(Value returned)
    {
        if (_values.Count == 0)
        {
            return returned;
        }

        switch (returned)
        {
            case TextValue text:
                return Find(text) ?? text;
            case MapValue map:
                foreach (var (key, member) in map.ToList())
                {
                    map[key] = Restore(member);
                }

                return map;
            case ListValue list:
                for (var at = 0; at < list.Count; at++)
                {
                    list[at] = Restore(list[at]);
                }

                return list;
            default:
                return returned;
        }
    }

    private bool HasTrace(Value value, bool evenIfRestorable) =>
        value switch
        {
            TextValue text => HasPrefix(text) && (evenIfRestorable || Find(text) is null),
            MapValue map => map.Any(member => HasPrefix(member.Key) || HasTrace(member.Value, evenIfRestorable)),
            ListValue list => list.Any(item => HasTrace(item, evenIfRestorable)),
            _ => false,
        };

    private Value? Find(TextValue text) => HasPrefix(text) ? _values.GetValueOrDefault(text.Text) : null;

    // Search the JSON bytes where possible, so that a file which was sent to the cluster is not decoded just for this.
    private bool HasPrefix(TextValue text) =>
        text.Json is { } json ? json.Span.IndexOf(PrefixBytes) >= 0 : HasPrefix(text.Text);

    private bool HasPrefix(string text) => text.Contains(Prefix, StringComparison.Ordinal);
}
