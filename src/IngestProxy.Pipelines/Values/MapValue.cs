using System.Collections;

namespace IngestProxy.Pipelines.Values;

/// <summary>A JSON object. Its keys keep their order.</summary>
internal sealed class MapValue : Value, IEnumerable<KeyValuePair<string, Value>>
{
    private readonly ReadOnlyMemory<byte> _json;
    private OrderedDictionary<string, Value>? _members;

    public MapValue() => _members = [];

    /// <param name="json">A well-formed object, which is opened on first use.</param>
    public MapValue(ReadOnlyMemory<byte> json) => _json = json;

    public MapValue(OrderedDictionary<string, Value> members) => _members = members;

    /// <summary>The JSON that the map was read from, for as long as nothing has looked inside.</summary>
    public ReadOnlyMemory<byte>? UnopenedJson => _members is null ? _json : default(ReadOnlyMemory<byte>?);

    public int Count => Members.Count;

    public ICollection<string> Keys => Members.Keys;

    public override string JavaType => "java.util.HashMap";

    private OrderedDictionary<string, Value> Members =>
        _members ??= JsonReader.ReadMembers(_json, JsonReader.OptionsForChecked);

    /// <summary>Gets or sets a member. Null stands for an absent key, so setting null removes the key.</summary>
    public Value? this[string key]
    {
        get => Members.TryGetValue(key, out var value) ? value : null;
        set
        {
            if (value is null)
            {
                Members.Remove(key);
            }
            else
            {
                Members[key] = value;
            }
        }
    }

    /// <returns>Null if the value was added. Otherwise the value that the key has already, which stays.</returns>
    public Value? AddUnlessPresent(string key, Value value) =>
        Members.TryAdd(key, value, out var at) ? null : Members.GetAt(at).Value;

    public bool Remove(string key) => Members.Remove(key);

    /// <summary>
    /// Follows the keys through nested objects. Returns null if one is absent, or leads through anything but an object.
    /// </summary>
    public Value? Find(params ReadOnlySpan<string> keys)
    {
        Value? value = this;
        foreach (var key in keys)
        {
            value = (value as MapValue)?[key];
        }

        return value;
    }

    /// <summary>
    /// Adds the members of <paramref name="changes"/>. Objects are merged, and everything else is replaced.
    /// </summary>
    /// <returns>This map, which has been changed in place.</returns>
    public MapValue Merge(MapValue changes)
    {
        foreach (var (key, value) in changes)
        {
            this[key] = this[key] is MapValue old && value is MapValue inner ? old.Merge(inner) : value;
        }

        return this;
    }

    public override MapValue Copy()
    {
        if (_members is null)
        {
            return new MapValue(_json);
        }

        var copy = new OrderedDictionary<string, Value>(_members.Count);
        foreach (var (key, value) in this)
        {
            copy.Add(key, value.Copy());
        }

        return new MapValue(copy);
    }

    public override bool SameAs(Value? other) =>
        other is MapValue map && Count == map.Count && this.All(member => member.Value.SameAs(map[member.Key]));

    public OrderedDictionary<string, Value>.Enumerator GetEnumerator() => EnsureStackFor(Members).GetEnumerator();

    IEnumerator<KeyValuePair<string, Value>> IEnumerable<KeyValuePair<string, Value>>.GetEnumerator() =>
        GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
