using System.Collections;
using System.Text.Json;

namespace IngestProxy.Pipelines.Values;

/// <summary>A JSON array.</summary>
internal sealed class ListValue : Value, IReadOnlyList<Value>
{
    private readonly ReadOnlyMemory<byte> _json;
    private List<Value>? _items;

    public ListValue() => _items = [];

    public ListValue(IEnumerable<Value> items) => _items = [.. items];

    /// <param name="json">A well-formed array, which is opened on first use.</param>
    public ListValue(ReadOnlyMemory<byte> json) => _json = json;

    /// <summary>The JSON that the list was read from, for as long as nothing has looked inside.</summary>
    public ReadOnlyMemory<byte>? UnopenedJson => _items is null ? _json : default(ReadOnlyMemory<byte>?);

    public int Count => Items.Count;

    public override string JavaType => "java.util.ArrayList";

    private List<Value> Items => _items ??= JsonReader.ReadItems(_json);

    public Value this[int index]
    {
        get => Items[index];
        set => Items[index] = value;
    }

    /// <summary>
    /// Whether the list has more than <paramref name="count"/> items. It counts only as far as it must, and opens
    /// nothing.
    /// </summary>
    public bool IsLongerThan(int count)
    {
        if (_items is not null)
        {
            return _items.Count > count;
        }

        var reader = new Utf8JsonReader(_json.Span, JsonReader.OptionsForChecked);
        reader.Read();
        for (var seen = 0; seen <= count; seen++)
        {
            if (!reader.Read() || reader.TokenType == JsonTokenType.EndArray)
            {
                return false;
            }

            reader.Skip();
        }

        return true;
    }

    public void Add(Value item) => Items.Add(item);

    public void RemoveAt(int index) => Items.RemoveAt(index);

    public override ListValue Copy() =>
        _items is null ? new ListValue(_json) : new ListValue(this.Select(item => item.Copy()));

    public override bool SameAs(Value? other) =>
        other is ListValue list && Count == list.Count && this.Zip(list).All(pair => pair.First.SameAs(pair.Second));

    public IEnumerator<Value> GetEnumerator() => EnsureStackFor(Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
