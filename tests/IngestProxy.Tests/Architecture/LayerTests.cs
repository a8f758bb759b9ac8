namespace IngestProxy.Tests.Architecture;

public sealed class LayerTests
{
    private const string Program = "IngestProxy",
        Server = "IngestProxy.Server",
        Pipelines = "IngestProxy.Pipelines";
    private const string Extraction = "IngestProxy.Extraction",
        Client = "IngestProxy.Client";
    private const string Workers = "IngestProxy.Workers";

    // What lies below each project. A new project needs a line here.
    private static readonly Dictionary<string, string[]> Below = new()
    {
        [Program] = [Server, Pipelines, Workers, Extraction],
        [Server] = [Pipelines, Workers, Extraction],
        [Pipelines] = [Extraction],
        [Workers] = [],
        [Extraction] = [],
        [Client] = [],
    };

    public static TheoryData<string> Projects => [.. SourceProject.Names];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_those_below_it(string project) =>
        Assert.Empty(new SourceProject(project).ReferencedProjects.Except(Below[project]));

    [Theory]
    [InlineData(Server, "System.CommandLine")]
    [InlineData(Pipelines, "Microsoft.AspNetCore")]
    [InlineData(Workers, "Microsoft.AspNetCore")]
    [InlineData(Extraction, "Microsoft.AspNetCore")]
    public void A_project_does_not_use_the_libraries_of_those_above_it(string project, string library)
    {
        var dependencies = new SourceProject(project).ReadDependencies();

        Assert.NotEmpty(dependencies);
        Assert.DoesNotContain(dependencies, use => use.To.StartsWith(library, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void The_folders_of_a_project_form_no_cycle(string project)
    {
        var cycle = CycleFinder.Describe(new SourceProject(project).ReadDependencies());

        Assert.True(cycle is null, $"These folders depend on each other:\n{cycle}");
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_file_has_the_namespace_of_its_folder(string project)
    {
        var source = new SourceProject(project);
        var misplaced = source
            .Files.Where(file => Path.GetFileName(file) != "Program.cs")
            .Where(file => SourceProject.DeclaredNamespace(file) != source.NamespaceOfFolder(file));

        Assert.Empty(misplaced);
    }
}
