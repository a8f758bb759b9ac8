using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Commands.Feeds;

/// <summary>A record as the two lines of a bulk.</summary>
internal sealed record FeedDocument(RecordPlace Place, byte[] Lines);

/// <summary>Makes the document of each record, or reports why it has none.</summary>
internal sealed partial class DocumentMaker(FeedJob job, string encoding, SeenIds seen, FeedReport report)
{
    /// <returns>Null for a bad record.</returns>
    public FeedDocument? Make(FeedRecord record)
    {
        if (record.Fault is not null)
        {
            return Refuse(record.Fault);
        }

        if (record.Xml.IndexOf(FeedFile.Undecodable) is >= 0 and var at)
        {
            var line = record.Place.Line + record.Xml.AsSpan(0, at).Count('\n');
            return Refuse(
                $"Line {line} has bytes that are not {encoding} text. "
                    + "If the feed has another encoding, name it with --encoding."
            );
        }

        var doctype = job.Processor.IgnoresDoctype ? "" : record.Context.Doctype;
        try
        {
            var (source, ids) = job.Processor.Run(
                doctype + record.Xml,
                record.Context.Prefixes,
                job.Id,
                record.Context.Ancestors
            );
            var id = ids is null ? HashOf(record.Xml) : ids.FirstOrDefault();
            if (id is null or "")
            {
                return Refuse("It has no id: --id finds nothing in it.");
            }

            if (ids?.Count > 1)
            {
                return Refuse($"--id finds {ids.Count} values in it, and must find one.");
            }

            // The cluster would refuse the whole bulk for it.
            var isTooLong = Encoding.UTF8.GetByteCount(id) > WriteRules.MaxIdBytes;
            if (isTooLong)
            {
                return Refuse($"Its id is longer than {WriteRules.MaxIdBytes} bytes.");
            }

            var earlier = seen.Add(id, record.Place);

            // Equal records below different ancestors may make different documents. The first keeps the id of its text
            // alone.
            if (ids is null && job.Processor.HasXPath)
            {
                var ofDocument = HashOf(record.Xml + source);
                var sameDocument = seen.Add(ofDocument, record.Place);
                if (earlier is not null)
                {
                    id = ofDocument;
                    earlier = sameDocument;
                }
            }

            if (earlier is not { } first)
            {
                return new FeedDocument(record.Place, LinesOf(id, source));
            }

            var repeat = ids is null ? "It is the same as" : $"Its id \"{id}\" is that of";
            var feed = first.Feed == record.Place.Feed ? "" : $" of {job.Paths[first.Feed]}";
            return Refuse($"{repeat} record {first.Number}, at line {first.Line}{feed}.");
        }
        catch (XmlException fault)
        {
            return Refuse(Explain(fault, record, doctype));
        }
        catch (IngestException fault)
        {
            return Refuse(fault.Message);
        }

        FeedDocument? Refuse(string reason)
        {
            report.AddFailed(record.Place, reason);
            return null;
        }
    }

    private static string HashOf(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static byte[] LinesOf(string id, MapValue source)
    {
        using var lines = new OutputBuffer();
        foreach (var line in (MapValue[])[new() { ["index"] = new MapValue { ["_id"] = id } }, source])
        {
            JsonWriter.Write(line, lines);
            lines.Write("\n"u8);
        }

        return lines.ToArray();
    }

    // The parser counts from the start of what it was given, and the user needs the lines of the feed.
    private string Explain(XmlException fault, FeedRecord record, string doctype)
    {
        var message = Position()
            .Replace(fault.Message, position =>
            {
                var line =
                    long.Parse(position.Groups["line"].ValueSpan, CultureInfo.InvariantCulture)
                    - 1
                    - doctype.AsSpan().Count('\n');
                return line < 0 ? "(in the DOCTYPE)" : $"{position.Groups["word"]} {record.Place.Line + line}";
            });
        var lacksEntity = message.Contains("undeclared entity", StringComparison.Ordinal);
        var hint =
            lacksEntity
            && job.Processor.IgnoresDoctype
            && record.Context.Doctype.Contains("<!ENTITY", StringComparison.Ordinal)
                ? " Only the flat layout applies the entities of a DOCTYPE."
                : "";
        return $"It is malformed. {message}{hint}";
    }

    [GeneratedRegex(@"(?<word>[Ll]ine) (?<line>[0-9]{1,10}),? position [0-9]+")]
    private static partial Regex Position();
}
