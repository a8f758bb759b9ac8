using System.CommandLine;
using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Feeds;
using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Processors.Xml;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>The options of <c>index</c> that fit only an XML feed.</summary>
internal sealed class FeedOptions
{
    private static readonly string[] FeedNames = ["*.xml", "*.xml.gz", "*.rss", "*.atom"];

    private readonly Option<string> _records = new("--records")
    {
        Description = "The path of the feed's elements that each become a document, such as /feed/item.",
        HelpName = "PATH",
    };

    private readonly Option<string> _id = new("--id")
    {
        Description = "Where a record has its id, such as @id or guid. [default: a hash of the record]",
        HelpName = "XPATH",
    };

    private readonly Option<string> _step = new("--xml-options")
    {
        Description = "The xml processor's options, as a JSON object or a file that holds one.",
        HelpName = "JSON",
    };

    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The feed's encoding, if it declares none or a wrong one.",
        HelpName = "NAME",
    };

    public IEnumerable<Option> All => [_records, _id, _step, _encoding];

    public bool NamesRecords(ParseResult parsed) => parsed.GetValue(_records) is not null;

    /// <exception cref="SettingsException">A value is wrong.</exception>
    public FeedJob Read(
        ParseResult parsed,
        List<string> sources,
        PathFilter filter,
        string? index,
        bool dryRun,
        IReadOnlyList<string> settings
    )
    {
        if (sources.Contains(FeedFile.StandardInput) && sources.Count > 1)
        {
            throw new SettingsException("Standard input (-) cannot be combined with other feeds.");
        }

        if (index is null && !dryRun && sources is not [not FeedFile.StandardInput])
        {
            throw new SettingsException(
                sources.Count > 1 ? "Several feeds need --index." : "A feed from a pipe needs --index."
            );
        }

        var limits = SectionBinder.BindOnly<PipelineOptions>(
            SettingSources.Combine(settings, []),
            PipelineOptions.Section,
            section => section.Validate()
        );

        var records = parsed.GetRequiredValue(_records);
        var processor = Checked(_step, () => new RecordProcessor(ReadStep(parsed.GetValue(_step)), limits));
        var id = parsed.GetValue(_id) is { } expression
            ? Checked(_id, () =>
                new RecordId(FromRecord(expression, records), processor.Namespaces, limits.ExpressionTimeout)
            )
            : null;
        var encoding = parsed.GetValue(_encoding) is { } label
            ? Charset.FromLabel(label) ?? throw new SettingsException($"{_encoding.Name} does not know \"{label}\".")
            : null;
        index ??= FeedJob.IndexFor(Path.TrimEndingDirectorySeparator(Path.GetFullPath(sources[0])));
        List<string> paths =
        [
            .. sources.SelectMany(source => Directory.Exists(source) ? FeedsIn(source, filter) : [source]),
        ];
        return new FeedJob(
            paths,
            encoding,
            new RecordPath(records, processor.Namespaces),
            processor,
            id,
            limits,
            index,
            dryRun
        );
    }

    // A folder that cannot be listed is returned like a feed, so that its error is reported.
    private static List<string> FeedsIn(string folder, PathFilter filter)
    {
        var entries = FolderWalk
            .Through(IDisk.Local, folder, filter.IncludingByDefault(FeedNames), CancellationToken.None)
            .Where(entry => entry.Fault is not null || entry.Status.Kind == FileKind.File);
        var feeds = entries.Select(entry => Path.Join(folder, entry.Path)).ToList();
        if (feeds.Count == 0)
        {
            throw new SettingsException(
                $"The folder {folder} has no feed. "
                    + $"Without --include, a feed's name must match {string.Join(", ", FeedNames)}."
            );
        }

        return feeds;
    }

    // The expression sees one record and not the feed, but it is natural to write it from the feed's root.
    private static string FromRecord(string id, string records) =>
        id.StartsWith($"{records}/", StringComparison.Ordinal) ? $".{id[records.Length..]}" : id;

    private static T Checked<T>(Option option, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (IngestException fault)
        {
            throw new SettingsException($"{option.Name}: {fault.Message}");
        }
    }

    private MapValue ReadStep(string? value)
    {
        if (value is null)
        {
            return new MapValue();
        }

        var json = value.TrimStart().StartsWith('{')
            ? value
            : new ReloadingFiles<string>(_step.Name, [value], texts => texts[0]).Value;
        return JsonReader.ReadObject(Encoding.UTF8.GetBytes(json));
    }
}
