namespace IngestProxy.Http;

/// <summary>
/// A request's path and query, exactly as they were sent. ASP.NET's own view has dot segments resolved and most escapes
/// undone, which would change an id.
/// </summary>
internal sealed class RequestTarget
{
    private readonly string[] _parameters;

    public RequestTarget(string raw)
    {
        // A client that takes the proxy for a forward proxy sends the scheme and the host too.
        if (!raw.StartsWith('/'))
        {
            raw = raw.Split('/', 4) is [_, "", _, var rest] ? $"/{rest}" : "/";
        }

        var question = raw.IndexOf('?');
        Raw = raw;
        Path = question < 0 ? raw : raw[..question];
        _parameters =
            question < 0 ? [] : raw[(question + 1)..].Split(['&', ';'], StringSplitOptions.RemoveEmptyEntries);
    }

    public string Raw { get; }

    public string Path { get; }

    /// <summary>
    /// Whether the path names a mapping type. <see cref="Segments"/> are then those of the path without it.
    /// </summary>
    public bool NamesType { get; init; }

    /// <summary>
    /// The path's segments, decoded. As in the cluster, a plus sign is not a space, and a final slash is ignored.
    /// </summary>
    public string[] Segments => field ??= NamesType ? TypedPaths.WithoutType(Split(Path))! : Split(Path);

    public IEnumerable<string> ParameterNames => _parameters.Select(NameOf);

    /// <summary>
    /// The decoded value of a query parameter: the last, if there are several; null if there is none.
    /// </summary>
    public string? this[string name]
    {
        get
        {
            var found = Array.FindLast(_parameters, parameter => NameOf(parameter) == name);
            return found is null ? null : ValueOf(found);
        }
    }

    /// <summary>Builds a path, escaping each segment so that it stays one segment whatever it holds.</summary>
    public static string PathOf(params IEnumerable<string> segments) =>
        "/" + string.Join('/', segments.Select(Uri.EscapeDataString));

    /// <summary>Whether a boolean parameter is on. A name without a value counts as on.</summary>
    public bool IsOn(string name) => this[name] is "" or "true";

    /// <summary>A copy with a parameter set or, with null, left out. The others keep their spelling.</summary>
    public RequestTarget With(string name, string? value)
    {
        if (this[name] == value)
        {
            return this;
        }

        var others = _parameters.Where(parameter => NameOf(parameter) != name);
        return Join(Path, value is null ? others : others.Append($"{name}={Uri.EscapeDataString(value)}"), NamesType);
    }

    public RequestTarget WithPath(string path) => Join(path, _parameters, namesType: false);

    private static string[] Split(string path)
    {
        var trimmed = path.TrimEnd('/');
        return trimmed.Length == 0 ? [] : Array.ConvertAll(trimmed[1..].Split('/'), Uri.UnescapeDataString);
    }

    private static RequestTarget Join(string path, IEnumerable<string> parameters, bool namesType)
    {
        var query = string.Join('&', parameters);
        return new RequestTarget(query.Length == 0 ? path : $"{path}?{query}") { NamesType = namesType };
    }

    private static string NameOf(string parameter)
    {
        var equalsSign = parameter.IndexOf('=');
        return Decode(equalsSign < 0 ? parameter : parameter[..equalsSign]);
    }

    private static string ValueOf(string parameter)
    {
        var equalsSign = parameter.IndexOf('=');
        return equalsSign < 0 ? "" : Decode(parameter[(equalsSign + 1)..]);
    }

    private static string Decode(string text) => Uri.UnescapeDataString(text.Replace('+', ' '));
}
