namespace IngestProxy.Benchmarks.Documents;

internal sealed record Document(string Name, byte[] Bytes)
{
    public static Document[] ReadFolder(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path => new Document(Path.GetRelativePath(folder, path), File.ReadAllBytes(path))),
        ];
}
