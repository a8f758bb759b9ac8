using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary>What <c>gsub</c> does to a value: Java's <c>replaceAll</c>.</summary>
internal sealed class Substitution : ITransform
{
    // The text of a file is smaller than this under the default limit on characters.
    private const int MaxTrialInputBytes = 256 << 10;
    private const int MaxTrialOutputChars = 4 << 20;

    private readonly FieldPath _target;
    private readonly TimedRegex _pattern;
    private readonly string _replacement;
    private readonly bool _capturesAhead;
    private readonly TimeSpan _timeout;

    public Substitution(ProcessorConfig config, PipelineOptions options)
    {
        _target = new TextField(config).Target;
        _timeout = options.ExpressionTimeout;
        try
        {
            var pattern = new JavaPattern(config.RequiredString("pattern"));
            _pattern = new TimedRegex(pattern, _timeout, whole: false);
            _replacement = pattern.TranslateReplacement(config.RequiredString("replacement"));
            _capturesAhead = pattern.CapturesAhead;
        }
        catch (FormatException)
        {
            throw new NotNativeException();
        }
    }

    public bool MakesTrees => false;

    public Trial? PlanTrial(Value input)
    {
        // Matches do not overlap, so each character of the replacement adds at most the input's length, whether it is
        // a literal or names a group. That does not hold for a group that reaches beyond its match.
        var size = ValueSize.Of(input);
        var longestOutput = size * (1 + _replacement.Length);
        var isBounded = !_capturesAhead && size <= MaxTrialInputBytes && longestOutput <= MaxTrialOutputChars;
        return isBounded ? new Trial((int)size) : null;
    }

    public IEnumerable<FieldWrite> Apply(Value input, Trial? trial)
    {
        var clock = new ExpressionClock(_timeout, trial);
        return [new FieldWrite(_target, TextField.Change(input, text => Replace(text, clock)))];
    }

    private TextValue Replace(TextValue value, ExpressionClock clock)
    {
        var text = value.Text;
        var pattern = _pattern.For(clock);
        try
        {
            // Whether an empty match can fall between the halves of a surrogate pair depends on details of Java's
            // engine.
            if (text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))
            {
                foreach (var match in pattern.EnumerateMatches(text))
                {
                    if (match.Length == 0)
                    {
                        throw new NotNativeException();
                    }

                    clock.ThrowIfExpired();
                }
            }

            // A string without a match stays the value that it was, which a worker need not send back.
            var replaced = pattern.Replace(text, _replacement);
            return ReferenceEquals(replaced, text) ? value : new TextValue(replaced);
        }
        catch (RegexMatchTimeoutException)
        {
            throw clock.Expired();
        }
    }
}
