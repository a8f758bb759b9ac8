using System.Diagnostics;
using System.Text;

namespace IngestProxy.Tests.Extraction;

public sealed class ExtractCommandTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task Each_file_gets_one_line_in_order_and_a_missing_one_makes_the_status_1()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "a.txt"), "ü\t\"好\"😀\u009B!");
        File.WriteAllText(Path.Combine(_folder.FullName, "empty"), "");

        var (status, output) = await Run("extract", "a.txt", "gone\e.pdf", ".", "empty");

        Assert.Equal(1, status);
        Assert.Equal(
            """
            {"file":"a.txt","attachment":{"content":"ü\t\"好\"😀\u009b!","content_type":"text/plain; charset=UTF-8","content_length":10}}
            {"file":"gone\u001b.pdf","error":"There is no such file."}
            {"file":".","error":"This is a folder, not a file."}
            {"file":"empty","attachment":{"content_type":"application/octet-stream","content_length":0}}

            """,
            output);
    }

    [Fact]
    public async Task The_example_in_the_help_is_what_the_command_prints()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "note.txt"), "Hello");

        var (status, line) = await Run("extract", "note.txt");

        Assert.Equal(0, status);
        Assert.Contains("$ ingest-proxy extract note.txt\n  " + line, (await Run("extract", "--help")).Output);
    }

    [Fact]
    public async Task Options_and_settings_apply_as_they_do_in_a_pipeline()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "note.txt"), "Hello there");

        var limited =
            await Run("extract", "--Extraction:Workers=1", "note.txt", "--indexed-chars", "5", "--properties", "content,Truncated");

        Assert.Equal((0, """{"file":"note.txt","attachment":{"content":"Hello","truncated":true}}""" + "\n"), limited);
        Assert.Equal((2, ""), await Run("extract", "note.txt", "--properties", "colour"));
        Assert.Equal((2, ""), await Run("extract", "note.txt", "--verbose"));
    }

    private async Task<(int Status, string Output)> Run(params string[] arguments)
    {
        using var program = Process.Start(new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "ingest-proxy"), arguments)
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        var output = await program.StandardOutput.ReadToEndAsync();
        await program.WaitForExitAsync();
        return (program.ExitCode, output);
    }
}
