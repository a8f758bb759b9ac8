using System.Globalization;
using System.Text;

namespace IngestProxy.Pipelines.Values;

/// <summary>A number, kept as it was written so that no digit is lost.</summary>
internal sealed class NumberValue(ReadOnlyMemory<byte> json) : Value
{
    public NumberValue(long number)
        : this(Encoding.ASCII.GetBytes(number.ToString(CultureInfo.InvariantCulture))) { }

    /// <param name="number">Finite: JSON has no other kind.</param>
    public NumberValue(double number)
        : this(Encoding.ASCII.GetBytes(JavaText.Of(number))) { }

    public ReadOnlyMemory<byte> Json { get; } = json;

    /// <summary>Whether a step or CBOR made it a Float, which JSON never does.</summary>
    public bool IsFloat { get; private init; }

    private bool IsLong { get; init; }

    /// <summary>Whether it was written without a fraction or an exponent.</summary>
    public bool IsInteger => !Json.Span.ContainsAny(".eE"u8);

    /// <summary>Null unless it is an integer that fits.</summary>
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

    /// <summary>A Long, however small.</summary>
    public static NumberValue OfLong(long number) => new(number) { IsLong = true };

    public static NumberValue OfFloat(float number) =>
        new(Encoding.ASCII.GetBytes(JavaText.Of(number))) { IsFloat = true };

    public override bool SameAs(Value? other) =>
        other is NumberValue number
        && (
            Json.Span.SequenceEqual(number.Json.Span)
            || (
                IsInteger
                    ? Int64 is { } ours && ours == number.Int64
                    : !number.IsInteger && Double.Equals(number.Double)
            )
        );
}
