using System.Text;

namespace IngestProxy.Settings;

/// <summary>The program's own credentials for the cluster.</summary>
internal sealed class UpstreamCredentials
{
    private readonly string? _constant;
    private readonly ReloadingFiles<string>? _fromFile;

    /// <exception cref="SettingsException">A file cannot be read, or the key or password is malformed.</exception>
    public UpstreamCredentials(UpstreamOptions options)
    {
        Func<string, string> header = options.Username is { } user ? password => Basic(user, password) : ApiKey;
        var secretName = options.Username is null ? nameof(options.ApiKey) : nameof(options.Password);
        var setting = $"{UpstreamOptions.Section}:{secretName}";
        if ((options.ApiKeyFile ?? options.PasswordFile) is { } path)
        {
            // An editor or echo leaves a line end, which is never part of the secret.
            _fromFile = new ReloadingFiles<string>($"{setting}File", [path], texts =>
                header(texts[0].TrimEnd('\r', '\n'))
            );
            return;
        }

        try
        {
            var secret = options.ApiKey ?? options.Password;
            _constant = secret is null ? null : header(secret);
        }
        catch (FormatException fault)
        {
            throw new SettingsException($"{setting} cannot be used: {fault.Message}");
        }
    }

    /// <summary>The value of the <c>Authorization</c> header; null if there are no credentials.</summary>
    public string? Authorization => _fromFile?.Value ?? _constant;

    private static string Basic(string user, string password)
    {
        if (password.Length == 0)
        {
            throw new FormatException("It is empty.");
        }

        return $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"))}";
    }

    private static string ApiKey(string key)
    {
        var encoded = key.Trim();
        if (encoded.Length == 0 || encoded.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new FormatException("It must hold the key's encoded form, on one line.");
        }

        return $"ApiKey {encoded}";
    }
}
