using System.Diagnostics;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Clients;

/// <summary>Runs the programs of docs/recipes.md, and pipelines like those of the applications that it names.</summary>
public sealed class RecipeTests(TestBed bed) : ClientTest(bed)
{
    [Theory]
    [InlineData("python", "python", "-c")]
    [InlineData("js", "node", "--input-type=module --eval")]
    public async Task The_programs_of_a_recipe_print_what_their_comments_say(
        string language,
        string interpreter,
        string options
    )
    {
        Assert.SkipWhen(
            Interpreters is null,
            "The clients are missing. ./dev test installs them where it finds conda."
        );
        await SkipIfTooOldForElasticClientsAsync();
        var programs = Regex.Matches(Checkout.Read("docs/recipes.md"), $"(?ms)^```{language}\n(.*?)^```");

        Assert.Equal(2, programs.Count);
        foreach (var shown in programs.Select(block => block.Groups[1].Value))
        {
            var program = shown
                .Replace("127.0.0.1:9200", Proxy.Url.Authority, StringComparison.Ordinal)
                .Replace("notes", Name, StringComparison.Ordinal)
                .Replace("docs/examples", Path.Combine(Checkout.Root, "docs/examples"), StringComparison.Ordinal);
            var start = new ProcessStartInfo(Path.Combine(Interpreters, interpreter), [.. options.Split(' '), program])
            {
                WorkingDirectory = Path.Combine(Checkout.Root, "tests/IngestProxy.EndToEnd.Tests/Clients"),
            };

            var lastWordOfComment = shown.Trim().Split(' ')[^1];
            Assert.Equal(lastWordOfComment, (await Tools.OutputAsync(start)).Trim());
        }
    }

    [Fact]
    public async Task Three_steps_in_one_object_put_the_text_in_place_of_the_file_as_nextcloud_needs()
    {
        await StoreAsync(
            """
            {"attachment":{"field":"content","indexed_chars":-1},
             "convert":{"field":"attachment.content","type":"string","target_field":"content","ignore_failure":true},
             "remove":{"field":"attachment.content","ignore_failure":true}}
            """
        );

        (await WriteAsync("""{"content":"RWJi"}""")).Expect(201);

        Assert.Equal("Ebb", (await Engine.GetAsync($"/{Name}/_source/1")).Text("content"));
    }

    [Fact]
    public async Task Each_file_of_a_list_is_read_and_then_removed_as_elasticpress_needs()
    {
        await StoreAsync(
            """
            {"foreach":{"field":"attachments","processor":{"attachment":{
              "field":"_ingest._value.data","target_field":"_ingest._value.attachment","properties":["content"]}}}},
            {"foreach":{"field":"attachments","processor":{"remove":{"field":"_ingest._value.data"}}}}
            """
        );

        (await WriteAsync("""{"attachments":[{"data":"RWJi"}]}""")).Expect(201);

        await AssertStoredAsync("""{"attachments":[{"attachment":{"content":"Ebb"}}]}""");
    }

    [Fact]
    public async Task A_file_in_a_list_within_a_list_is_replaced_by_its_text_as_zammad_needs()
    {
        await StoreAsync(
            """
            {"foreach":{"field":"article","ignore_failure":true,"processor":{"foreach":{
              "field":"_ingest._value.attachment","ignore_missing":true,"processor":{"attachment":{
                "field":"_ingest._value._content","target_field":"_ingest._value","properties":["content"]}}}}}}
            """
        );

        (await WriteAsync("""{"article":[{"attachment":[{"_content":"RWJi"}]},{}]}""")).Expect(201);

        await AssertStoredAsync("""{"article":[{"attachment":[{"content":"Ebb"}]},{}]}""");
    }
}
