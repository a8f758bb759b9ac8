using System.CommandLine;
using System.Text;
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
    private readonly Option<string> _records = new("--records")
    {
        Description = "The elements of a feed that each make a document, as in /feed/item.",
        HelpName = "PATH",
    };

    private readonly Option<string> _id = new("--id")
    {
        Description = "A record's id, as in @id or guid. [default: a hash of the record]",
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
    public FeedJob Read(ParseResult parsed, string path, string? index, bool dryRun, IReadOnlyList<string> settings)
    {
        if (Directory.Exists(path)) throw new SettingsException($"{path} is a folder, and {_records.Name} is for one XML file.");
        if (path == FeedFile.StandardInput && index is null && !dryRun) throw new SettingsException("A feed from a pipe needs --index.");

        var limits = SectionBinder.BindOnly<PipelineOptions>(
            SettingSources.Combine(settings, []), PipelineOptions.Section, section => section.Validate());

        var records = parsed.GetRequiredValue(_records);
        var processor = Checked(_step, () => new RecordProcessor(ReadStep(parsed.GetValue(_step)), limits));
        var id = parsed.GetValue(_id) is { } expression
            ? Checked(_id, () => new RecordId(FromRecord(expression, records), processor.Namespaces, limits.ExpressionTimeout))
            : null;
        var encoding = parsed.GetValue(_encoding) is { } label
            ? Charset.Labelled(label) ?? throw new SettingsException($"{_encoding.Name} does not know \"{label}\".")
            : null;
        return new FeedJob(
            path, encoding, new RecordPath(records, processor.Namespaces), processor, id, limits, index ?? FeedJob.IndexFor(path), dryRun);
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
        if (value is null) return new MapValue();
        var json = value.TrimStart().StartsWith('{') ? value : new ReloadingFiles<string>(_step.Name, [value], texts => texts[0]).Value;
        return JsonReader.ReadObject(Encoding.UTF8.GetBytes(json));
    }
}
