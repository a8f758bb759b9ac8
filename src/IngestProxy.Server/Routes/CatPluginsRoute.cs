using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>Handles <c>_cat/plugins</c>, and adds a row for <c>ingest-attachment</c> on each node.</summary>
internal sealed class CatPluginsRoute(ClusterClient client) : IRoute
{
    private const string DefaultColumns = "name,component,version";

    // Each column except id may also be named by its first letter.
    private static readonly string[] Columns = ["id", "name", "component", "version", "description"];

    public string Name => "CatPlugins";

    public async Task HandleAsync(Exchange exchange)
    {
        // _nodes/plugins gives the plugins and also the nodes that have none. It needs the same privilege as
        // _cat/plugins.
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
        var nodes = answer["nodes"] as MapValue ?? [];
        var rows = Sort(nodes.SelectMany(node => RowsOf(node.Key, (MapValue)node.Value)), target["s"]).ToList();
        var headers = ChooseColumns(target["h"] ?? DefaultColumns);
        var table = rows.ConvertAll(row => headers.ConvertAll(name => row[ColumnOf(name)]));

        var wantsText =
            BodyFormats.Of(target["format"] ?? exchange.Context.Request.Headers.Accept) == BodyFormat.Unknown;
        if (wantsText)
        {
            await exchange.AnswerTextAsync(Layout(target.IsOn("v") ? [headers, .. table] : table), response);
            return;
        }

        await exchange.AnswerAsync(
            response.Status,
            new ListValue(table.Select(row => ToObject(headers, row))),
            response
        );
    }

    private static List<string> ChooseColumns(string names)
    {
        return [.. names.Split(',').SelectMany(Expand).Where(name => ColumnOf(name) >= 0)];

        static IEnumerable<string> Expand(string name) =>
            name.Contains('*') ? Columns.Where(column => Wildcard.Matches(name, column)) : [name];
    }

    private static MapValue ToObject(List<string> headers, List<string> row)
    {
        var members = new OrderedDictionary<string, Value>();
        foreach (var (name, cell) in headers.Zip(row))
        {
            members.TryAdd(name, cell);
        }

        return new MapValue(members);
    }

    private static List<string[]> RowsOf(string id, MapValue node)
    {
        static string Text(MapValue map, string key) => map[key]?.AsText() ?? "";

        var nodeName = Text(node, "name");
        List<string[]> rows = [];
        foreach (var plugin in (node["plugins"] as ListValue ?? []).OfType<MapValue>())
        {
            rows.Add([id, nodeName, Text(plugin, "name"), Text(plugin, "version"), Text(plugin, "description")]);
        }

        var hasRealPlugin = rows.Exists(row => row[ColumnOf("component")] == NodesRoute.PluginName);
        if (!hasRealPlugin)
        {
            rows.Add([id, nodeName, NodesRoute.PluginName, Text(node, "version"), NodesRoute.PluginDescription]);
        }

        return rows;
    }

    private static int ColumnOf(string name) =>
        Array.FindIndex(Columns, column => column == name || (column != "id" && column[..1] == name));

    // The rows are sorted by the last key first, because each sort keeps the order of the rows that it finds equal.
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
            var cells = row.Select((cell, column) => column + 1 < row.Count ? cell.PadRight(widths[column]) : cell);
            text.AppendJoin(' ', cells).Append('\n');
        }

        return text.ToString();
    }
}
