namespace IngestProxy.EndToEnd.Tests.Packaging;

/// <summary>A new console project that installs one of our libraries from what <c>./dev pack</c> made.</summary>
internal sealed class ConsumerProject(Installation app, string package)
{
    private readonly string _version = Path.GetFileNameWithoutExtension(
        Directory.GetFiles(Installation.Packages, $"{package}.*.nupkg").Single()
    )[(package.Length + 1)..];

    /// <summary>Builds the C# files in the installation's folder into <c>bin/App.dll</c>.</summary>
    public async Task BuildAsync()
    {
        await LinkOtherPackagesAsync("obj/others");
        await File.WriteAllTextAsync(
            app.PathOf("App.csproj"),
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net{Environment.Version.ToString(2)}</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>obj/cache</RestorePackagesPath>
                <RestoreFallbackFolders>$(MSBuildProjectDirectory)/obj/others</RestoreFallbackFolders>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="{package}" Version="{_version}" />
              </ItemGroup>
            </Project>
            """
        );
        await app.DotnetAsync("build", "--source", Installation.Packages, "--output", "bin", "--disable-build-servers");
    }

    public void AssertPackageHolds(params string[] names) =>
        Assert.All(names, name =>
            Assert.True(
                File.Exists(app.PathOf($"obj/cache/{package.ToLowerInvariant()}/{_version}/{name}")),
                $"The package lacks {name}."
            )
        );

    /// <summary>
    /// The packages that ours depend on are large, so they are used where the build of these tests left them. An
    /// earlier package of ours, of the same version, must not stand in for the new one.
    /// </summary>
    private async Task LinkOtherPackagesAsync(string folder)
    {
        var cache = (await app.DotnetAsync("nuget", "locals", "global-packages", "--list"))
            .Split("global-packages: ")[1]
            .Trim();
        var links = Directory.CreateDirectory(app.PathOf(folder)).FullName;
        foreach (var other in new DirectoryInfo(cache).GetDirectories())
        {
            var isOurs = other.Name.Equals(package, StringComparison.OrdinalIgnoreCase);
            if (!isOurs)
            {
                Directory.CreateSymbolicLink(Path.Combine(links, other.Name), other.FullName);
            }
        }
    }
}
