using System.Globalization;
using System.Text;

namespace IngestProxy.Pipelines.Values;

/// <summary>A number, kept as it was written so that no digit is lost.</summary>
internal sealed class NumberValue(ReadOnlyMemory<byte> json) : Value
{
    public NumberValue(long number)
        : this(Encoding.ASCII.GetBytes(number.ToString(CultureInfo.InvariantCulture))) { }

    /// <param name="number">A finite number, since JSON has no other kind.</param>
    public NumberValue(double number)
        : this(Encoding.ASCII.GetBytes(JavaText.Of(number))) { }

    public ReadOnlyMemory<byte> Json { get; } = json;

    /// <summary>Whether a step or CBOR made the number a Java <c>Float</c>, which JSON never does.</summary>
    public bool IsFloat { get; private init; }

    private bool IsLong { get; init; }

    /// <summary>Whether the number was written without a fraction or an exponent.</summary>
    public bool IsInteger => !Json.Span.ContainsAny(".eE"u8);

    /// <summary>The number as a <see cref="long"/>; null unless it is an integer that fits.</summary>
    public long? Int64 =>
        long.TryParse(Json.Span, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    public double Double =>
        IsFloat
            ? float.Parse(Json.Span, NumberStyles.Float, CultureInfo.InvariantCulture)
            : double.Parse(Json.Span, NumberStyles.Float, CultureInfo.InvariantCulture);

    public override string JavaType =>
        Int64 switch
        {
            _ when IsFloat => "java.lang.Float",
            >= int.MinValue and <= int.MaxValue when !IsLong => "java.lang.Integer",
            not null => "java.lang.Long",
            null => IsInteger ? "java.math.BigInteger" : "java.lang.Double",
        };

    /// <summary>Makes a number that is a Java <c>Long</c>, even if it would fit an <c>Integer</c>.</summary>
    public static NumberValue OfLong(long number) => new(number) { IsLong = true };

    public static NumberValue OfFloat(float number) =>
        new(Encoding.ASCII.GetBytes(JavaText.Of(number))) { IsFloat = true };

    public override bool SameAs(Value? other)
    {
        if (other is not NumberValue number)
        {
            return false;
        }

        if (Json.Span.SequenceEqual(number.Json.Span))
        {
            return true;
        }

        return IsInteger
            ? Int64 is { } integer && integer == number.Int64
            : !number.IsInteger && Double.Equals(number.Double);
    }
}
