using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary><c>_cat/plugins</c>, with a row for <c>ingest-attachment</c> on each node.</summary>
internal sealed class CatPluginsRoute(ClusterClient client) : IRoute
{
    private const string DefaultColumns = "name,component,version";

    // Each but the first may be named by its first letter.
    private static readonly string[] Columns = ["id", "name", "component", "version", "description"];

    public string Name => "CatPlugins";

    public async Task HandleAsync(Exchange exchange)
    {
        // One call gives the plugins and also the nodes that have none. It needs the same privilege.
        var request = exchange.ToClusterForJson(null) with
        {
            Target = new RequestTarget("/_nodes/plugins?filter_path=nodes.*.name,nodes.*.version,nodes.*.plugins"),
        };
        using var response = await client.SendAsync(request, exchange.Context.RequestAborted);
        if (response is not { Status: StatusCodes.Status200OK, Json: { } answer })
        {
            await exchange.RelayAsync(response);
            return;
        }

        var target = exchange.Target;
        var rows = Sort(
                (answer["nodes"] as MapValue ?? []).SelectMany(node => RowsOf(node.Key, (MapValue)node.Value)),
                target["s"]
            )
            .ToList();
        var headers = (target["h"] ?? DefaultColumns)
            .Split(',')
            .SelectMany(name => name.Contains('*') ? Columns.Where(column => Wildcard.Matches(name, column)) : [name])
            .Where(name => ColumnOf(name) >= 0)
            .ToList();
        var table = rows.ConvertAll(row => headers.ConvertAll(name => row[ColumnOf(name)]));

        if (BodyFormats.Of(target["format"] ?? exchange.Context.Request.Headers.Accept) == BodyFormat.Unknown)
        {
            await exchange.AnswerTextAsync(Layout(target.IsOn("v") ? [headers, .. table] : table), response);
            return;
        }

        var objects = table.Select(row => new MapValue(
            new OrderedDictionary<string, Value>(
                headers
                    .Zip(row, (name, cell) => KeyValuePair.Create(name, (Value)cell))
                    .DistinctBy(member => member.Key)
            )
        ));
        await exchange.AnswerAsync(response.Status, new ListValue(objects), response);
    }

    private static List<string[]> RowsOf(string id, MapValue node)
    {
        static string Text(MapValue map, string key) => map[key]?.AsText() ?? "";

        var rows = (node["plugins"] as ListValue ?? [])
            .OfType<MapValue>()
            .Select(plugin =>
                new[]
                {
                    id,
                    Text(node, "name"),
                    Text(plugin, "name"),
                    Text(plugin, "version"),
                    Text(plugin, "description"),
                }
            )
            .ToList();
        return rows.Exists(row => row[ColumnOf("component")] == NodesRoute.PluginName)
            ? rows
            :
            [
                .. rows,
                [id, Text(node, "name"), NodesRoute.PluginName, Text(node, "version"), NodesRoute.PluginDescription],
            ];
    }

    private static int ColumnOf(string name) =>
        Array.FindIndex(Columns, column => column == name || (column != "id" && column[..1] == name));

    // The last key first: each sort keeps the order of those that it finds equal.
    private static IEnumerable<string[]> Sort(IEnumerable<string[]> rows, string? keys)
    {
        foreach (var key in Enumerable.Reverse(keys?.Split(',') ?? []).Select(key => key.Split(':')))
        {
            var column = ColumnOf(key[0]);
            if (column < 0)
            {
                continue;
            }

            rows = key is [_, "desc"]
                ? rows.OrderByDescending(row => row[column], StringComparer.Ordinal)
                : rows.OrderBy(row => row[column], StringComparer.Ordinal);
        }

        return rows;
    }

    private static string Layout(List<List<string>> table)
    {
        var widths = table.FirstOrDefault()?.Select((_, column) => table.Max(row => row[column].Length)).ToList() ?? [];
        var text = new StringBuilder();
        foreach (var row in table)
        {
            text.AppendJoin(
                    ' ',
                    row.Select((cell, column) => column + 1 < row.Count ? cell.PadRight(widths[column]) : cell)
                )
                .Append('\n');
        }

        return text.ToString();
    }
}
