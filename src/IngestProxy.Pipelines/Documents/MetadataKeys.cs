using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>
/// The fields that a step sees beside the source's own, and that say where and how a document is written.
/// </summary>
internal static class MetadataKeys
{
    public const string Index = "_index";
    public const string Id = "_id";
    public const string Routing = "_routing";
    public const string Version = "_version";
    public const string VersionType = "_version_type";
    public const string IfSeqNo = "_if_seq_no";
    public const string IfPrimaryTerm = "_if_primary_term";
    public const string DynamicTemplates = "_dynamic_templates";

    public static IReadOnlyList<string> All { get; } =
    [Index, Id, Routing, Version, VersionType, IfSeqNo, IfPrimaryTerm, DynamicTemplates];

    public static bool Contains(string key) => key.StartsWith('_') && JavaTypeOf(key) is not null;

    public static bool IsNumeric(string key) => key is Version or IfSeqNo or IfPrimaryTerm;

    /// <exception cref="IngestException">The value has the wrong type for the key.</exception>
    public static void Check(string key, Value value)
    {
        var fits = value switch
        {
            NullValue => true,
            NumberValue number => IsNumeric(key) && number.Int64 is not null,
            MapValue => key == DynamicTemplates,
            _ => value is TextValue && !IsNumeric(key) && key != DynamicTemplates,
        };
        if (!fits)
        {
            throw IngestException.IllegalArgument(
                $"{key} [{value.AsText() ?? value.ToString()}] is wrong type, "
                    + $"expected assignable to [{JavaTypeOf(key)}], not [{value.JavaType}]"
            );
        }
    }

    private static string? JavaTypeOf(string key) =>
        key switch
        {
            Index or Id or Routing or VersionType => "java.lang.String",
            Version or IfSeqNo or IfPrimaryTerm => "java.lang.Number",
            DynamicTemplates => "java.util.Map",
            _ => null,
        };
}
