namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>The repository that these tests were built in.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "IngestProxy.sln"))
            ? folder.FullName
            : FindRoot(
                folder.Parent ?? throw new InvalidOperationException("These tests must run from within the repository.")
            );
}
