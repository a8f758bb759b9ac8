using System.Text.Json;
using System.Text.Json.Serialization;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Report;

internal static class JsonReport
{
    private static readonly JsonSerializerOptions Layout = new(Sample.Plain)
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static string Write(IEnumerable<Result> results, IEnumerable<string> notes) =>
        JsonSerializer.Serialize(new { Results = results, Notes = notes }, Layout) + "\n";
}
