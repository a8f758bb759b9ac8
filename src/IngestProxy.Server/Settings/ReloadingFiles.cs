using System.Security.Cryptography;

namespace IngestProxy.Settings;

/// <summary>
/// A value made from small files that may be replaced while the program runs, as secrets and certificates are. Their
/// content is compared, since a mounted secret changes by a swap of links that neither a time nor a watcher shows
/// reliably. They are read in the background, because the value is asked for on threads that must never wait for a
/// disk.
/// </summary>
internal sealed class ReloadingFiles<T>
    where T : class
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);

    private readonly string[] _paths;
    private readonly Func<string[], T> _parse;
    private string[] _texts;
    private volatile T _value;

    /// <param name="setting">The name of the setting, for the error message.</param>
    /// <param name="paths">The files.</param>
    /// <param name="parse">
    /// Makes the value from the files' texts. It may throw a <see cref="FormatException"/>, which must not quote them.
    /// </param>
    /// <exception cref="SettingsException">The files cannot be used as they are now.</exception>
    public ReloadingFiles(string setting, string[] paths, Func<string[], T> parse)
    {
        _paths = paths;
        _parse = parse;
        try
        {
            _texts = Array.ConvertAll(paths, File.ReadAllText);
            _value = parse(_texts);
        }
        catch (Exception fault) when (IsUnusable(fault))
        {
            throw new SettingsException($"{setting} cannot be used: {fault.Message}");
        }

        _ = KeepCurrentAsync();
    }

    /// <summary>
    /// The value from the last content that could be used. Content can be unusable for a moment, because a key and its
    /// certificate are not always replaced together.
    /// </summary>
    public T Value => _value;

    private static bool IsUnusable(Exception fault) =>
        fault
            is IOException
                or UnauthorizedAccessException
                or FormatException
                or CryptographicException
                or ArgumentException;

    // This loop never ends, because settings last as long as the process.
    private async Task KeepCurrentAsync()
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync())
        {
            Reload();
        }
    }

    private void Reload()
    {
        try
        {
            var texts = Array.ConvertAll(_paths, File.ReadAllText);
            if (!texts.SequenceEqual(_texts))
            {
                _value = _parse(texts);
                _texts = texts;
            }
        }
        catch (Exception fault) when (IsUnusable(fault))
        {
            // The earlier value stays, and the next reading tries again.
        }
    }
}
