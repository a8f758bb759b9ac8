using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Scripted;

/// <summary>
/// How one kind of cluster differs from a plain OpenSearch. None of these can be run here, so each fact has the source
/// in which it was read. "ES" is the repository elastic/elasticsearch.
/// </summary>
/// <param name="Root">The answer to <c>GET /</c>.</param>
/// <param name="Rules">Each may answer a call before the cluster's state does.</param>
public sealed record EngineProfile(string Root, params Func<ClusterCall, Reply?>[] Rules)
{
    public const string CallersKey = "Basic caller";

    public static EngineProfile OpenSearch { get; } =
        new("""{"version":{"distribution":"opensearch","number":"3.5.0"}}""");

    // OpenSearch's RestController answers an unknown route before the handler that SecurityRestFilter wraps. That
    // filter lets the health route through without a login.
    public static EngineProfile SecuredOpenSearch { get; } =
        new(
            OpenSearch.Root,
            call => call.Segments is ["_security", ..] ? NoHandler : null,
            call => call.Path == "/_plugins/_security/health" ? Raw(200, """{"status":"UP"}""") : null,
            DemandLogin,
            call => call.Path == "/_plugins/_security/authinfo" ? Raw(200, """{"user_name":"caller"}""") : null
        )
        {
            IsSecured = true,
        };

    // Amazon's front end answers so to a path that it does not list: hashicorp/vault-plugin-database-elasticsearch,
    // issue 34. Its compatibility mode names 7.10.2, by OpenSearch's setting
    // compatibility.override_main_response_version.
    public static EngineProfile Amazon { get; } =
        new(
            """{"version":{"number":"7.10.2"},"tagline":"The OpenSearch Project: https://opensearch.org/"}""",
            call =>
                call.Segments is ["_security" or "_plugins", ..]
                    ? Raw(401, $$"""{"Message":"Your request: '{{call.Path}}' is not allowed."}""")
                    : null,
            DemandLogin
        )
        {
            IsSecured = true,
        };

    public static EngineProfile Elasticsearch7 { get; } = Elastic("7.17.28", "default", RefuseVectorParameter);

    public static EngineProfile Elasticsearch8 { get; } = Elastic("8.15.5", "default", RefuseVectorParameter);

    public static EngineProfile Elasticsearch9 { get; } = Elastic("9.2.0", "default") with { HidesVectors = true };

    // ES RestGetIndexTemplateAction and RestNodesInfoAction have no public ServerlessScope. The error is that of
    // Elastic's page "Compare Elastic Cloud Hosted and Serverless".
    public static EngineProfile Serverless { get; } =
        Elastic("8.11.0", "serverless", call =>
            call.Segments is ["_template" or "_nodes", ..]
                ? Whole(
                    Error(410, "api_not_available_exception", "it is not available when running in serverless mode")
                )
                : null
        ) with
        {
            HidesVectors = true,
        };

    public bool IsElastic { get; private init; }

    public bool IsSecured { get; private init; }

    /// <summary>
    /// ES pull request 131907: a read leaves vectors out unless <c>_source_exclude_vectors</c> is false.
    /// </summary>
    public bool HidesVectors { get; private init; }

    private static Reply NoHandler => Raw(400, """{"error":"no handler found for uri"}""");

    public static EngineProfile Named(string name) =>
        (EngineProfile)typeof(EngineProfile).GetProperty(name)!.GetValue(null)!;

    // ES SecurityRestFilter authenticates before the route is looked for. RestAuthenticateAction and
    // RestHasPrivilegesAction need no privilege.
    private static EngineProfile Elastic(string number, string flavor, params Func<ClusterCall, Reply?>[] rules) =>
        new(
            $$$"""{"version":{"number":"{{{number}}}","build_flavor":"{{{flavor}}}"},"tagline":"You Know, for Search"}""",
            [
                DemandLogin,
                call => call.Path == "/_security/_authenticate" ? Raw(200, """{"username":"caller"}""") : null,
                call =>
                    call.Path == "/_security/user/_has_privileges" ? Raw(200, """{"has_all_requested":true}""") : null,
                .. rules,
            ]
        )
        {
            IsElastic = true,
            IsSecured = true,
        };

    private static Reply? DemandLogin(ClusterCall call) =>
        call.Headers.ContainsKey("Authorization")
            ? null
            : Whole(Error(401, "security_exception", "missing authentication credentials"));

    // ES BaseRestHandler refuses a parameter that the route has not read.
    private static Reply? RefuseVectorParameter(ClusterCall call) =>
        call.Target.Contains("_source_exclude_vectors", StringComparison.Ordinal)
            ? Whole(
                Error(
                    400,
                    "illegal_argument_exception",
                    "request contains unrecognized parameter: [_source_exclude_vectors]"
                )
            )
            : null;
}
