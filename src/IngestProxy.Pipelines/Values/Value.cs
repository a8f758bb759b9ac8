using System.Runtime.CompilerServices;

namespace IngestProxy.Pipelines.Values;

/// <summary>
/// A JSON value. A value from a request stays a slice of that request until something looks inside, so what no step
/// touches is forwarded byte for byte. C#'s null means absent; JSON's null is <see cref="NullValue"/>.
/// </summary>
internal abstract class Value
{
    /// <summary>
    /// The Java class that the cluster would hold the value in, which the cluster's error messages name.
    /// </summary>
    public abstract string JavaType { get; }

    public static implicit operator Value(string? text) => text is null ? NullValue.Instance : new TextValue(text);

    public static implicit operator Value(long number) => new NumberValue(number);

    public static implicit operator Value(bool truth) => truth ? BoolValue.True : BoolValue.False;

    /// <summary>A deep copy. Only maps and lists can change, so the rest are shared.</summary>
    public virtual Value Copy() => this;

    /// <summary>
    /// Whether two values mean the same, however they were spelled and in whatever order their keys stand.
    /// </summary>
    public virtual bool SameAs(Value? other) => ReferenceEquals(this, other);

    /// <summary>The text of a string; null for any other value.</summary>
    public string? AsText() => (this as TextValue)?.Text;

    /// <summary>Every string in the value at any depth, keys included.</summary>
    public IEnumerable<string> Strings() =>
        this switch
        {
            TextValue text => [text.Text],
            ListValue list => list.SelectMany(item => item.Strings()),
            MapValue map => map.SelectMany(member => member.Value.Strings().Append(member.Key)),
            _ => [],
        };

    /// <summary>The value as compact JSON.</summary>
    public override string ToString() => JsonWriter.ToText(this);

    /// <summary>
    /// Returns its argument, or throws if the stack is nearly full. Steps can nest a value far deeper than any request
    /// may, and a walk through that value must not overflow the stack.
    /// </summary>
    protected static T EnsureStackFor<T>(T inside) =>
        RuntimeHelpers.TryEnsureSufficientExecutionStack()
            ? inside
            : throw IngestException.IllegalArgument("the steps have nested this document too deeply");
}

internal sealed class NullValue : Value
{
    private NullValue() { }

    public static NullValue Instance { get; } = new();

    public override string JavaType => "null";
}

internal sealed class BoolValue : Value
{
    private BoolValue(bool truth) => IsTrue = truth;

    public static BoolValue True { get; } = new(true);

    public static BoolValue False { get; } = new(false);

    public bool IsTrue { get; }

    public override string JavaType => "java.lang.Boolean";
}
