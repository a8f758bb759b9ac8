using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Turns a place on the page into one along and across the direction of writing. Text that follows a curve is unrolled:
/// each of its runs is measured from the one before it.
/// </summary>
internal struct WritingFrame
{
    // The cosine of the sharpest bend within a line, which is about 25 degrees.
    private const float SharpestBend = 0.9f;

    // The sine of about three degrees, by which the text of a scan may be askew.
    private const float SteepestLevelLine = 0.05f;

    private float _directionX,
        _directionY,
        _shiftAlong,
        _shiftAcross;
    private bool _isUnrolled;

    /// <summary>The quarter turns clockwise that make the text read from left to right.</summary>
    public byte Turns { get; private set; }

    public bool IsSlanted { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Suits(in RunPlacement run) =>
        run.DirectionX == _directionX && run.DirectionY == _directionY && !_isUnrolled;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (float Along, float Across) Locate(in RunPlacement run) =>
        (
            (run.X * _directionX) + (run.Y * _directionY) + _shiftAlong,
            (run.Y * _directionX) - (run.X * _directionY) + _shiftAcross
        );

    public void TurnTo(in RunPlacement run, in GlyphRun previous)
    {
        var (along, across) = Locate(run);
        var bendsGently = (run.DirectionX * _directionX) + (run.DirectionY * _directionY) > SharpestBend;
        var adjoins = Math.Abs(along - previous.End) < run.Em && Math.Abs(across - previous.Baseline) < run.Size / 2;
        _directionX = run.DirectionX;
        _directionY = run.DirectionY;
        _shiftAlong = 0;
        _shiftAcross = 0;
        _isUnrolled = bendsGently && adjoins;
        IsSlanted = Math.Abs(_directionX * _directionY) > SteepestLevelLine;
        if (_isUnrolled)
        {
            var turned = Locate(run);
            _shiftAlong = along - turned.Along;
            _shiftAcross = across - turned.Across;
        }
        else if (Math.Abs(_directionX) >= Math.Abs(_directionY))
        {
            Turns = (byte)(_directionX > 0 ? 0 : 2);
        }
        else
        {
            Turns = (byte)(_directionY > 0 ? 1 : 3);
        }
    }
}
