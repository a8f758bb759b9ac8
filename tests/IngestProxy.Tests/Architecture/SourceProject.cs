using System.Text.RegularExpressions;
using System.Xml.Linq;
using IngestProxy.EndToEnd.Tests.Harness;
using Mono.Cecil;

namespace IngestProxy.Tests.Architecture;

/// <summary>A project under <c>src</c>: its source files, and the assembly that was built from them.</summary>
internal sealed partial class SourceProject(string name)
{
    // A package's face has the project's own namespace, for its users' sake, but is a layer above all of its folders.
    private const string PublicFolder = "Public";

    private static readonly string SourceFolder = Path.Combine(Checkout.Root, "src");

    private readonly string _folder = Path.Combine(SourceFolder, name);

    public static IEnumerable<string> Names =>
        Directory
            .EnumerateDirectories(SourceFolder)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*.csproj"))
            .Select(file => Path.GetFileNameWithoutExtension(file));

    /// <summary>The other projects that its project file names.</summary>
    public IEnumerable<string> ReferencedProjects =>
        ProjectFile
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));

    public IEnumerable<string> Files => Directory.EnumerateFiles(_folder, "*.cs", SearchOption.AllDirectories);

    private XDocument ProjectFile => field ??= XDocument.Load(Path.Combine(_folder, $"{name}.csproj"));

    private string RootNamespace => ProjectFile.Descendants("RootNamespace").SingleOrDefault()?.Value ?? name;

    /// <returns>Null for a file that declares none, as one with top-level statements.</returns>
    public static string? DeclaredNamespace(string file) =>
        NamespaceLine().Match(File.ReadAllText(file)) is { Success: true } line ? line.Groups[1].Value : null;

    public string NamespaceOfFolder(string file) => IsInPublicFolder(file) ? RootNamespace : LayerOf(file);

    /// <summary>Every use of a namespace by this project's code, be it the project's own or a library's.</summary>
    public List<Dependency> ReadDependencies()
    {
        var assemblyName = ProjectFile.Descendants("AssemblyName").SingleOrDefault()?.Value ?? name;
        using var assembly = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{assemblyName}.dll"));
        var folders = Files.Select(NamespaceOfFolder).ToHashSet();
        var face = Files
            .Where(IsInPublicFolder)
            .Select(file => $"{RootNamespace}.{Path.GetFileNameWithoutExtension(file)}")
            .ToHashSet();
        var compiled = assembly
            .Types.Where(type => folders.Contains(type.Namespace))
            .SelectMany(type =>
                TypeUses.Of(type, used =>
                    face.Contains(used.FullName) ? $"{RootNamespace}.{PublicFolder}" : used.Namespace
                )
            );

        // The compiler copies a constant's value and leaves no reference to it, but its using directive remains.
        return [.. compiled, .. Files.SelectMany(UsingDirectivesIn)];
    }

    private bool IsInPublicFolder(string file) => Path.GetDirectoryName(file) == Path.Combine(_folder, PublicFolder);

    private string LayerOf(string file) =>
        string.Join(
            '.',
            [RootNamespace, .. Path.GetRelativePath(_folder, file).Split(Path.DirectorySeparatorChar)[..^1]]
        );

    private IEnumerable<Dependency> UsingDirectivesIn(string file) =>
        UsingLine()
            .Matches(File.ReadAllText(file))
            .Select(line => new Dependency(LayerOf(file), line.Groups[1].Value, Path.GetFileName(file)));

    [GeneratedRegex(@"^namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^using ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex UsingLine();
}
