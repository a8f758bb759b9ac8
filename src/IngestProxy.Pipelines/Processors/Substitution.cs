using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;

namespace IngestProxy.Pipelines.Processors;

/// <summary>What <c>gsub</c> does to a string: Java's <c>replaceAll</c>.</summary>
internal sealed class Substitution
{
    private readonly Regex _pattern;
    private readonly string _replacement;
    private readonly TimeSpan _timeout;

    public Substitution(ProcessorConfig config, PipelineOptions options)
    {
        _timeout = options.ExpressionTimeout;
        try
        {
            var pattern = new JavaPattern(config.RequiredString("pattern"));
            _pattern = pattern.ToRegex(_timeout, whole: false);
            _replacement = pattern.TranslateReplacement(config.RequiredString("replacement"));
        }
        catch (FormatException)
        {
            throw new NotNativeException();
        }
    }

    public string Apply(string text)
    {
        try
        {
            // Whether an empty match can fall between the halves of a surrogate pair depends on details of Java's engine.
            if (text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))
            {
                foreach (var match in _pattern.EnumerateMatches(text))
                {
                    if (match.Length == 0) throw new NotNativeException();
                }
            }

            return _pattern.Replace(text, _replacement);
        }
        catch (RegexMatchTimeoutException)
        {
            throw new ExpressionClock(_timeout).Expired();
        }
    }
}
