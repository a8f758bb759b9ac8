using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

/// <summary>Feeds that are several, go through a pipeline, or say something of their records further up.</summary>
public sealed class SeveralFeedsTests(TestBed bed) : FolderTest(bed)
{
    private const string Fleet = """
        <fleet port="Aran" xmlns:x="urn:x">
          <class name="Tern" x:rig="sloop"><boat id="1"><sail>main</sail></boat></class>
          <class name="Gull"><boat id="1"><sail>main</sail></boat></class>
        </fleet>
        """;

    [Fact]
    public async Task A_folder_of_feeds_goes_to_one_index_and_a_bad_feed_costs_only_itself()
    {
        Write("in/a.xml", "<feed><item id='1'/></feed>");
        Write("in/b.XML", "<feed><item id='2'/><item id='1'/><item id='3'>");
        Write("in/sub/c.xml", "<feed><item id='4'/></feed>");
        Write("in/notes.txt", "No feed");
        Write("d.xml", "<feed><item id='5'/></feed>");

        var run = await RunAsync("index", "in", "d.xml", "--records", "/feed/item", "--id", "@id");

        AssertRun(
            1,
            "failed: in/b.XML: line 1 (record 2): Its id \"1\" is that of record 1, at line 1 of in/a.xml.",
            run
        );
        AssertRun(1, "failed: in/b.XML: The feed cannot be read beyond line 1.", run);
        AssertRun(1, $"4 indexed in {Name}, 2 failed", run);
        Assert.Equal("4", (await Engine.GetAsync($"/{Name}/_count")).Text("count"));
    }

    [Fact]
    public async Task A_pipeline_runs_on_each_record_and_the_summary_can_be_json()
    {
        Write("a.xml", "<feed><item id='1'/></feed>");
        await StoreAsync("""{"set":{"field":"shelf","value":4}}""");

        var run = await RunAsync(
            "index",
            "a.xml",
            "--records",
            "/feed/item",
            "--id",
            "@id",
            "--pipeline",
            Name,
            "--json"
        );

        Answer.AssertJson($$"""{"index":"{{Name}}","indexed":1,"failed":0}""", JsonNode.Parse(run.Output));
        await AssertStoredAsync("""{"item":{"id":"1"},"shelf":4}""");
        AssertRun(
            1,
            "There is no pipeline absent",
            await RunAsync("index", "a.xml", "--records", "/feed/item", "--pipeline", "absent")
        );
    }

    [Theory]
    [InlineData("../@name", "Tern")]
    [InlineData("/boat/../@name", "Tern")]
    [InlineData("//sail/ancestor::class/@rig", "sloop")]
    [InlineData("concat(../../@port, ' ', /boat/sail/../@id)", "Aran 1")]
    [InlineData("/fleet/class/@name", "Tern")]
    public async Task Xpath_reaches_the_attributes_of_the_elements_around_a_record(string expression, string expected)
    {
        Write("a.xml", Fleet);
        var options = $$$"""{"store_xml":false,"xpath":{"{{{expression}}}":"found"}}""";

        AssertRun(
            0,
            "2 indexed",
            await RunAsync(
                "index",
                "a.xml",
                "--records",
                "//boat",
                "--id",
                "concat(../@name, @id)",
                "--xml-options",
                options
            )
        );

        await AssertStoredAsync($$"""{"found":"{{expected}}"}""", "Tern1");
    }

    [Fact]
    public async Task Equal_records_are_two_documents_only_if_what_is_around_them_makes_them_differ()
    {
        Write("a.xml", Fleet);

        AssertRun(
            0,
            "2 indexed",
            await RunAsync("index", "a.xml", "--records", "//boat", "--xml-options", """{"xpath":{"../@name":"of"}}""")
        );
        AssertRun(
            1,
            "It is the same as",
            await RunAsync("index", "a.xml", "--records", "//boat", "--xml-options", """{"xpath":{"//sail":"s"}}""")
        );
    }

    [Theory]
    [InlineData("<item><n>a</n></item><item><n k='1'>b</n></item>")]
    [InlineData("<item><n k='1'>b</n></item><item><n>a</n></item>")]
    public async Task A_conflict_in_the_mapping_names_the_option_that_prevents_it(string items)
    {
        Write("a.xml", $"<feed>{items}</feed>");

        AssertRun(1, "force_content", await RunAsync("index", "a.xml", "--records", "/feed/item"));
    }
}
