using System.Text.Json.Serialization;

namespace IngestProxy.Jobs;

// Each side has a serializer of its own. One that only writes a type needs no description of it, which takes a new
// process tens of milliseconds to build.

[JsonSerializable(typeof(FileRequest), GenerationMode = JsonSourceGenerationMode.Serialization)]
[JsonSerializable(typeof(FileAnswer), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class FileJobJson : JsonSerializerContext;

[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(FileRequest), GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(FileAnswer), GenerationMode = JsonSourceGenerationMode.Serialization)]
internal sealed partial class FileHandlerJson : JsonSerializerContext;
