using System.CommandLine;
using IngestProxy.Commands.Comparison;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Rules;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>The options of <c>compare</c> that say what to compare, and how hard to work the cluster.</summary>
internal sealed class CompareOptions
{
    private const int MaxConcurrency = 64;

    // A node holds a file several times over, and a folder may have films that no application would send it.
    private const int DefaultMegabytes = 30;

    private readonly FilterOptions _filter = new();

    private readonly Option<string> _url = new("--url")
    {
        Description = "The URL of a cluster that has the attachment processor, not of the proxy.",
        HelpName = "URL",
        Required = true,
    };

    private readonly Option<int?> _sample = new("--sample")
    {
        Description = "Compare only this many files, chosen at random. Every run chooses the same files.",
        HelpName = "N",
    };

    private readonly Option<int> _limit = new("--indexed-chars")
    {
        Description = "The most characters that each side reads of a file; -1 lifts the limit.",
        HelpName = "N",
        DefaultValueFactory = _ => ExtractionRequest.DefaultMaxChars,
    };

    private readonly Option<int> _concurrency = new("--concurrency")
    {
        Description = "How many files are sent to the cluster at once.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<int> _size = new("--max-mb")
    {
        Description = "Skip files larger than this many megabytes, to spare the cluster.",
        HelpName = "N",
        DefaultValueFactory = _ => DefaultMegabytes,
    };

    private readonly Option<string> _pipeline = new("--pipeline")
    {
        Description = "Apply the rules of this pipeline. [default: only the rules that match every pipeline]",
        HelpName = "ID",
    };

    private readonly CharsetOption _charset = new();

    public IEnumerable<Option> All => [_url, _sample, .. _filter.All, _limit, _charset, _pipeline, _concurrency, _size];

    /// <exception cref="SettingsException">A value is wrong.</exception>
    public CompareJob Read(ParseResult parsed, List<string> arguments, RuleSet rules)
    {
        if (arguments is not [{ Length: > 0 } folder])
        {
            throw new SettingsException("Name one folder, and put patterns in quotes.");
        }

        var job = new CompareJob(
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)),
            _filter.Read(parsed),
            parsed.GetRequiredValue(_url),
            parsed.GetValue(_limit),
            parsed.GetValue(_sample),
            parsed.GetValue(_concurrency),
            parsed.GetValue(_size)
        )
        {
            Charset = _charset.Read(parsed),
            Rules = rules,
            Pipeline = parsed.GetValue(_pipeline) ?? CompareJob.DefaultPipeline,
        };
        return job switch
        {
            { IndexedChars: < -1 or 0 } => throw new SettingsException($"{_limit.Name} must be above zero, or -1."),
            { Sample: < 1 } => throw new SettingsException($"{_sample.Name} must be above zero."),
            { Concurrency: < 1 or > MaxConcurrency } => throw new SettingsException(
                $"{_concurrency.Name} must be from 1 to {MaxConcurrency}."
            ),
            { MaxMegabytes: < 1 } => throw new SettingsException($"{_size.Name} must be above zero."),

            // A rule's limit holds for both sides. What lies beyond it is not lost by a parser.
            _ => job with { IndexedChars = job.Request().MaxChars },
        };
    }
}
