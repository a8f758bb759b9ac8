using System.Numerics;
using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>A transformation of the plane (ISO 32000-1, 8.3.4).</summary>
internal readonly struct Matrix(float a, float b, float c, float d, float e, float f)
{
    public readonly float A = a,
        B = b,
        C = c,
        D = d,
        E = e,
        F = f;

    public static Matrix Identity => new(1, 0, 0, 1, 0, 0);

    public float Determinant => (A * D) - (B * C);

    public float ScaleX => B == 0 ? Math.Abs(A) : MathF.Sqrt((A * A) + (B * B));

    public static Matrix Of(ReadOnlySpan<float> six) => new(six[0], six[1], six[2], six[3], six[4], six[5]);

    public Vector2 Apply(float x, float y) => new((A * x) + (C * y) + E, (B * x) + (D * y) + F);

    /// <summary>This transformation, followed by another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix Then(in Matrix next) =>
        new(
            (A * next.A) + (B * next.C),
            (A * next.B) + (B * next.D),
            (C * next.A) + (D * next.C),
            (C * next.B) + (D * next.D),
            (E * next.A) + (F * next.C) + next.E,
            (E * next.B) + (F * next.D) + next.F
        );
}
