namespace IngestProxy.Commands.Remote;

/// <summary>
/// What a command says of an answer that it cannot use, as the end of a sentence about the one who gave it.
/// </summary>
internal static class FailedCall
{
    public const string WantsCredentials =
        "wants valid credentials: set Upstream:ApiKeyFile, or Upstream:Username and Upstream:PasswordFile";

    public static string Explain(int status, string? reason) =>
        status switch
        {
            401 => $"{WantsCredentials}.",
            < 300 => "did not answer as a cluster does. Check --url.",
            _ => reason is null ? $"answered {status}." : $"answered {status}: {reason}",
        };
}
