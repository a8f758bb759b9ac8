using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Settings;

namespace IngestProxy.Routes;

/// <summary>
/// The calls in which a mapping passes: those that create an index, change its mapping or store a template, and their GETs.
/// </summary>
internal sealed class MappingRoutes(
    ClusterClient client, PassThrough passThrough, SpoolSpace space, CompatibilityOptions compatibility)
{
    private const string MappingsKey = "mappings";
    private const string SettingsKey = "settings";

    private static readonly byte[] RecordKey = Encoding.ASCII.GetBytes($"\"{AttachmentRecord.Key}\"");

    /// <summary>For a body with <c>mappings</c> and <c>settings</c>, at its top or below <c>template</c>.</summary>
    public async Task DefineAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, space);
        var definition = body.Format.TryRead(body.Bytes);
        using var changed = definition is not null && Translate(definition["template"] as MapValue ?? definition)
            ? body.Format.Write(definition)
            : null;

        // The simulations of a template answer with a mapping.
        var simulates = exchange.Target.Segments is ["_index_template", "_simulate" or "_simulate_index", ..];
        var request = simulates ? exchange.ToClusterForJson(changed ?? body.Whole) : exchange.ToCluster(changed ?? body.Whole);
        using var response = await client.SendAsync(request, CancellationToken.None);
        await (simulates ? ShowAsync(exchange, response) : exchange.RelayAsync(response));
    }

    /// <summary><c>PUT _mapping</c>. The cluster replaces <c>_meta</c> whole, so what it holds must be sent again.</summary>
    public async Task ExtendAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, space);
        var given = body.Format.TryRead(body.Bytes) ?? new MapValue();
        var mappings = Modernized(given);
        var touchesMeta = AttachmentMapping.ToStored(mappings.Copy(), new AttachmentRecord())
            || mappings[AttachmentRecord.MetaKey] is MapValue;

        var request = exchange.ToClusterForJson(null);
        var lookup = request.Target.With("write_index_only", null).With("timeout", null);
        using var current = touchesMeta
            ? await client.LookUpAsync(request with { Method = HttpMethod.Get, Target = lookup })
            : null;
        if (current is { Status: not StatusCodes.Status200OK })
        {
            await exchange.RelayAsync(current);
            return;
        }

        var changes = (current?.Json ?? [])
            .GroupBy(index => Extended(mappings, ((MapValue)index.Value)[MappingsKey]).ToString(), index => index.Key).ToList();
        if (changes.Count == 0 || (changes.Count == 1 && changes[0].Key == given.ToString()))
        {
            using var modern = compatibility.MappingTypes && given.Count > 0 ? body.Format.Write(mappings) : null;
            using var plain = await client.SendAsync(exchange.ToCluster(modern ?? body.Whole), CancellationToken.None);
            await exchange.RelayAsync(plain);
            return;
        }

        // Indices whose _meta differs each get a call of their own.
        foreach (var change in changes)
        {
            using var extended = body.Format.Write(JsonReader.ReadObject(Encoding.UTF8.GetBytes(change.Key)));
            var target = changes.Count == 1
                ? exchange.Target
                : exchange.Target.WithPath(RequestTarget.PathOf(string.Join(',', change), "_mapping"));
            using var response = await client.SendAsync(exchange.ToCluster(extended) with { Target = target }, CancellationToken.None);
            if (response.Status == StatusCodes.Status200OK && change != changes[^1]) continue;
            await exchange.RelayAsync(response);
            return;
        }
    }

    public async Task GetAsync(Exchange exchange)
    {
        var request = exchange.ToClusterForJson(null);
        using var response = await client.SendAsync(request, exchange.Context.RequestAborted);
        if (response.Body.Span.IndexOf(RecordKey) >= 0) await ShowAsync(exchange, response);
        else if (request.Target == exchange.Target && exchange.AcceptsJson) await exchange.RelayAsync(response);
        else await passThrough.HandleAsync(exchange); // Nothing here is ours, so the cluster can filter and format it.
    }

    private static MapValue Extended(MapValue change, Value? current)
    {
        var (extended, record) = (change.Copy(), AttachmentRecord.Read(current));
        AttachmentMapping.ToStored(extended, record);
        if (record.IsEmpty) return extended;
        extended[AttachmentRecord.MetaKey] ??= (current as MapValue)?[AttachmentRecord.MetaKey];
        record.WriteTo(extended);
        return extended;
    }

    private static Task ShowAsync(Exchange exchange, ClusterResponse response)
    {
        if (response is not { Status: StatusCodes.Status200OK, Json: { } answer }) return exchange.RelayAsync(response);
        Restore(answer, exchange.Target, depth: 0);
        return exchange.AnswerAsync(response.Status, answer, response);
    }

    // A mapping lies at most five levels down, in a list of templates.
    private static void Restore(Value value, RequestTarget target, int depth)
    {
        if (value is MapValue holder && holder.Find(MappingsKey, AttachmentRecord.MetaKey, AttachmentRecord.Key) is MapValue)
        {
            var record = AttachmentMapping.ToOriginal((MapValue)holder[MappingsKey]!);
            if (record.Settings.Count == 0 || target.Segments is [.., "_mapping" or "_mappings"]) return;
            AttachmentSettings.PutBack(record.Settings, (MapValue)(holder[SettingsKey] ??= new MapValue()), target.IsOn("flat_settings"));
        }
        else if (depth < 5)
        {
            foreach (var inner in (value as MapValue)?.Select(member => member.Value) ?? value as ListValue ?? [])
            {
                Restore(inner, target, depth + 1);
            }
        }
    }

    // Whether anything was changed.
    private bool Translate(MapValue holder)
    {
        var given = holder[MappingsKey] as MapValue;
        var mappings = Modernized(given ?? new MapValue());
        var record = AttachmentRecord.Read(mappings);
        if (holder[SettingsKey] is MapValue settings) AttachmentSettings.Take(settings, record.Settings);
        AttachmentSettings.Of(record.Settings);
        AttachmentMapping.ToStored(mappings, record);
        if (!record.IsEmpty) record.WriteTo(mappings);
        if (given is not null || !record.IsEmpty) holder[MappingsKey] = mappings;
        return !record.IsEmpty || (compatibility.MappingTypes && given is not null);
    }

    private MapValue Modernized(MapValue mappings)
    {
        if (!compatibility.MappingTypes) return mappings;
        var untyped = (OldSpellings.WithoutType(mappings) ?? mappings).Copy();
        OldSpellings.Translate(untyped);
        return untyped;
    }
}
