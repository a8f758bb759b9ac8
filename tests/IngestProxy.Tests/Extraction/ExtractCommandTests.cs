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

        var (status, output) = await Run("extract", "a.txt", "gone\e.pdf", "empty");

        Assert.Equal(1, status);
        Assert.Equal(
            """
            {"file":"a.txt","attachment":{"content":"ü\t\"好\"😀\u009b!","content_type":"text/plain; charset=UTF-8","content_length":10}}
            {"file":"gone\u001b.pdf","error":"There is no such file."}
            {"file":"empty","attachment":{"content_type":"application/octet-stream","content_length":0}}

            """,
            output
        );
    }

    [Theory]
    [InlineData(
        "json",
        """
            {"file":"a.eml","attachment":{"metadata":[{"name":"To","value":"a@b.org"},{"name":"X-A","value":"\u009b"}]}}
            """
    )]
    [InlineData(
        "text",
        """
            metadata: {"name":"To","value":"a@b.org"}
            metadata: {"name":"X-A","value":"\u009b"}
            """
    )]
    public async Task Lists_and_objects_are_printed_safely_too(string format, string expected)
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "a.eml"), "To: a@b.org\nX-A: \u009B\n\nbody");

        Assert.Equal(
            (0, $"{expected}\n"),
            await Run("extract", "a.eml", "--properties", "metadata", "--format", format)
        );
    }

    [Fact]
    public async Task The_example_in_the_help_is_what_the_command_prints()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "note.txt"), "Hello");

        var (status, line) = await Run("extract", "note.txt", "--properties", "content,content_length");

        Assert.Equal(0, status);
        Assert.Contains(
            "$ ingest-proxy extract note.txt --format json --properties content,content_length\n  " + line,
            (await Run("extract", "--help")).Output
        );
    }

    [Fact]
    public async Task Options_and_settings_apply_as_they_do_in_a_pipeline()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "note.txt"), "Hello there");

        var limited = await Run(
            "extract",
            "--Extraction:Workers=1",
            "note.txt",
            "--indexed-chars",
            "5",
            "--properties",
            "content,Truncated"
        );

        Assert.Equal((0, """{"file":"note.txt","attachment":{"content":"Hello","truncated":true}}""" + "\n"), limited);
        Assert.Equal((2, ""), await Run("extract", "note.txt", "--properties", "colour"));
        Assert.Equal((2, ""), await Run("extract", "note.txt", "--verbose"));
    }

    [Theory]
    [InlineData("-", "-")]
    [InlineData("-")]
    [InlineData("a b%.txt", "-u", "a b%.txt")]
    [InlineData("file://FOLDER/a%20b%25.txt", "-u", "file://FOLDER/a%20b%25.txt")]
    [InlineData("file://localhostFOLDER/a%20b%25.txt", "-u", "file://localhostFOLDER/a%20b%25.txt")]
    [InlineData("file:FOLDER/a%20b%25.txt", "-u", "file:FOLDER/a%20b%25.txt")]
    [InlineData("--base64", "--base64", "SGVsbG8g\ndGhlcmU")]
    public async Task Standard_input_a_url_and_base64_are_read_as_a_file_is(string label, params string[] source)
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "a b%.txt"), "Hello there");
        string Placed(string text) => text.Replace("FOLDER", _folder.FullName, StringComparison.Ordinal);

        var result = await Pipe(
            label == "-" ? "Hello there" : "",
            ["extract", .. source.Select(Placed), "--size", "7", "--properties", "content"]
        );

        Assert.Equal((0, $$$"""{"file":"{{{Placed(label)}}}","attachment":{"content":"Hello t"}}""" + "\n"), result);
    }

    [Fact]
    public async Task Bad_base64_fails_its_own_line_and_nothing_is_downloaded()
    {
        Assert.Equal(
            (1, """{"file":"--base64","error":"Illegal base64 character 21"}""" + "\n"),
            await Run("extract", "--base64", "SG!k")
        );
        Assert.Equal((2, ""), await Run("extract", "-u", "http://127.0.0.1:1/note.txt"));
    }

    [Fact]
    public async Task The_text_format_prints_the_text_and_then_the_metadata_without_escape_codes()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "note.txt"), "Hello\r\n\tthere ü\u009B2J");
        const string Shown = "Hello\n\tthere ü\\u009b2J\n\ncontent_type: text/plain; charset=UTF-8\n";
        string[] options = ["--format", "text", "--properties", "content,content_type"];

        Assert.Equal((0, Shown), await Run(["extract", "note.txt", .. options]));
        Assert.Equal(
            (1, $"==> note.txt <==\n{Shown}\n==> gone\\u001b <==\nerror: There is no such file.\n\n"),
            await Run(["extract", "note.txt", "gone\e", .. options])
        );
    }

    [Fact]
    public async Task Markdown_and_passages_are_printed_alone_and_an_error_is_not_among_them()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "a.html"), "<html><h1>Tides</h1><p>Ebb ü\u009B2J</p>");

        Assert.Equal((0, "# Tides\n\nEbb ü\\u009b2J\n"), await Run("extract", "a.html", "--format", "markdown"));
        Assert.Equal(
            (1, """{"source":"a.html","text":"# Tides\n\nEbb ü\u009b2J","headings":["Tides"]}""" + "\n"),
            await Run("extract", "a.html", "gone", "--format", "passages")
        );
        Assert.Equal((2, ""), await Run("extract", "a.html", "--passage-chars", "99"));
    }

    [Fact]
    public async Task A_folder_gives_its_files_in_order_without_what_programs_leave_there()
    {
        foreach (var path in new[] { "in/b.txt", "in/a/c.txt", "in/.git/HEAD", "in/~$b.docx", "in/d.log" })
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(_folder.FullName, path))!);
            File.WriteAllText(Path.Combine(_folder.FullName, path), "Ebb");
        }

        Assert.Equal(
            (0, "==> in/a/c.txt <==\nEbb\n\n==> in/b.txt <==\nEbb\n\n"),
            await Run("extract", "in", "--exclude", "*.log", "--format", "markdown")
        );
        Assert.Equal(5, (await Run("extract", "in", "--no-default-excludes")).Output.Count('\n'));
    }

    private Task<(int Status, string Output)> Run(params string[] arguments) => Pipe("", arguments);

    private async Task<(int Status, string Output)> Pipe(string input, string[] arguments)
    {
        using var program = Process.Start(
            new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "ingest-proxy"), arguments)
            {
                WorkingDirectory = _folder.FullName,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                StandardOutputEncoding = Encoding.UTF8,
            }
        )!;
        program.StandardInput.Write(input);
        program.StandardInput.Close();
        var output = await program.StandardOutput.ReadToEndAsync();
        await program.WaitForExitAsync();
        return (program.ExitCode, output);
    }
}
