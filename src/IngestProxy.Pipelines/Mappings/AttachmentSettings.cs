using System.Globalization;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>The index settings below <c>index.mapping.attachment</c>.</summary>
internal sealed record AttachmentSettings(int IndexedChars, bool DetectLanguage, bool IgnoreErrors)
{
    private const string Prefix = "mapping.attachment.";

    /// <exception cref="IngestException">A name is unknown, or a value is wrong.</exception>
    public static AttachmentSettings Of(MapValue given)
    {
        var settings = new AttachmentSettings(
            ExtractionRequest.DefaultMaxChars,
            DetectLanguage: false,
            IgnoreErrors: true
        );
        foreach (var (name, value) in given.Where(setting => setting.Value is not NullValue))
        {
            settings = name switch
            {
                "indexed_chars" => settings with { IndexedChars = AsInteger(value) ?? throw InvalidValue(name, value) },
                "detect_language" => settings with
                {
                    DetectLanguage = AsBoolean(value) ?? throw InvalidValue(name, value),
                },
                "ignore_errors" => settings with { IgnoreErrors = AsBoolean(value) ?? throw InvalidValue(name, value) },
                _ => throw IngestException.IllegalArgument($"unknown setting [index.{Prefix}{name}]"),
            };
        }

        return settings;
    }

    /// <summary>
    /// Moves the attachment settings from an index's settings to <paramref name="taken"/>, however they are spelled:
    /// flat or nested, with <c>index.</c> or without.
    /// </summary>
    public static void Take(MapValue settings, MapValue taken, string path = "")
    {
        foreach (var (key, value) in settings.ToList())
        {
            var name = path + key;
            var shortName = name.StartsWith("index.", StringComparison.Ordinal) ? name["index.".Length..] : name;
            if (value is MapValue { Count: > 0 } inner)
            {
                Take(inner, taken, name + ".");
                if (inner.Count == 0)
                {
                    settings.Remove(key);
                }
            }
            else if (shortName.StartsWith(Prefix, StringComparison.Ordinal))
            {
                taken[shortName[Prefix.Length..]] = value;
                settings.Remove(key);
            }
        }
    }

    /// <summary>
    /// Adds the attachment settings to an index's settings again. They are text, as the cluster shows its own.
    /// </summary>
    public static void PutBack(MapValue taken, MapValue settings, bool flat)
    {
        foreach (var (name, value) in taken)
        {
            var keys = flat ? [$"index.{Prefix}{name}"] : $"index.{Prefix}{name}".Split('.');
            var parent = settings;
            foreach (var key in keys[..^1])
            {
                var child = parent[key] as MapValue ?? new MapValue();
                parent[key] = child;
                parent = child;
            }

            parent[keys[^1]] = value.AsText() ?? value.ToString();
        }
    }

    public static int? AsInteger(Value value) =>
        int.TryParse(
            value.AsText() ?? value.ToString(),
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : null;

    public static bool? AsBoolean(Value value) =>
        (value.AsText() ?? value.ToString()) switch
        {
            "true" => true,
            "false" => false,
            _ => null,
        };

    private static IngestException InvalidValue(string name, Value value) =>
        IngestException.IllegalArgument(
            $"Failed to parse value [{value.AsText() ?? value.ToString()}] for setting [index.{Prefix}{name}]"
        );
}
