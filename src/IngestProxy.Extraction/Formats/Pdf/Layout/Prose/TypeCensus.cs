using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Counts the characters of each size and look on the pages so far.</summary>
internal sealed class TypeCensus
{
    // Sizes are counted in steps of a quarter point, up to 128 points.
    private const int StepsPerPoint = 4,
        Steps = 128 * StepsPerPoint;

    // The cells of a table may outnumber the prose around it, and are mostly smaller.
    private const int WeightOfProse = 4;

    // A page with this many more characters of a larger or a bold type has a body of its own.
    private const int LeastOwnBody = 400;

    private readonly long[] _bySize = new long[Steps];
    private long _all,
        _bold,
        _monospace;
    private int _commonest;

    public void Count(List<Phrase> phrases)
    {
        foreach (var phrase in phrases)
        {
            var step = StepOf(phrase);
            var weight = phrase.Text.Length * (RunningText.IsLong(phrase) ? WeightOfProse : 1);
            if ((_bySize[step] += weight) > _bySize[_commonest])
            {
                _commonest = step;
            }

            _all += weight;
            if (phrase.IsBold)
            {
                _bold += weight;
            }

            if ((phrase.Look & FontLook.Monospace) != 0)
            {
                _monospace += weight;
            }
        }
    }

    /// <summary>The body of the file so far.</summary>
    public BodyType Body =>
        new(
            Math.Max(_commonest, 1) / (float)StepsPerPoint,
            (_bold * 5 > _all * 3 ? FontLook.Bold : 0) | (_monospace * 5 > _all * 4 ? FontLook.Monospace : 0)
        );

    /// <summary>The body of one page.</summary>
    public BodyType BodyOf(List<Phrase> phrases)
    {
        var leader = 0;
        var lead = 0;
        var all = 0;
        var boldLead = 0;
        foreach (var phrase in phrases)
        {
            boldLead += phrase.IsBold ? phrase.Text.Length : -phrase.Text.Length;
            all += phrase.Text.Length;
            lead += StepOf(phrase) == leader ? phrase.Text.Length : -phrase.Text.Length;
            if (lead < 0)
            {
                leader = StepOf(phrase);
                lead = -lead;
            }
        }

        var hasOwn = leader > _commonest && lead > LeastOwnBody && lead * 3 > all;
        var body = hasOwn ? Body with { Size = leader / (float)StepsPerPoint } : Body;
        return boldLead > LeastOwnBody ? body with { Look = body.Look | FontLook.Bold } : body;
    }

    private static int StepOf(Phrase phrase) => Math.Min((int)((phrase.Size * StepsPerPoint) + 0.5f), Steps - 1);
}
