using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

/// <summary>Rules of the native steps that were read in Elasticsearch's source.</summary>
public sealed class ElasticsearchRuleTests
{
    [Theory]
    [InlineData("{'field':'new','copy_from':'empty'}", "{'empty':[],'one':1}")]
    [InlineData("{'field':'one','copy_from':'empty'}", "{'empty':[],'one':1}")]
    [InlineData("{'field':'a.b','value':'','ignore_empty_values':true}", "{'empty':[],'one':1,'a':{}}")]
    public Task Appending_nothing_makes_no_list_but_does_make_the_objects_above_it(string options, string expected) =>
        Run.AssertAsync($"{{'append':{options}}}", "{'empty':[],'one':1}", expected);

    [Theory]
    [InlineData("{'append':{'field':'new','value':[]}}")]
    [InlineData("{'append':{'field':'name','value':[]}}")]
    [InlineData("{'append':{'field':'new','value':[1,1],'allow_duplicates':false}}")]
    public Task An_append_on_which_versions_of_Elasticsearch_differ_is_left_to_the_cluster(string step) =>
        AssertDelegatedAsync(step);

    [Fact]
    public Task A_remove_whose_template_reads_a_field_that_it_has_just_removed_is_left_to_the_cluster() =>
        AssertDelegatedAsync("{'remove':{'field':['name','x{{name}}'],'ignore_missing':true}}");

    [Fact]
    public Task A_remove_whose_template_reads_a_field_that_is_still_there_runs_in_the_proxy() =>
        Run.AssertAsync("{'remove':{'field':['other','{{name}}','name']}}", "{'name':'b','b':1,'other':2}", "{}");

    [Fact]
    public Task A_loop_over_an_object_drops_members_whose_key_is_blank() =>
        Run.AssertAsync(
            "{'foreach':{'field':'m','processor':{'set':{'field':'seen','value':true}}}}",
            "{'m':{' \\t':1,'\u00a0':2,'a':3}}",
            "{'m':{'\u00a0':2,'a':3},'seen':true}"
        );

    [Fact]
    public async Task A_loop_over_an_object_fails_if_a_key_is_set_to_something_other_than_text()
    {
        const string Loop = "{'foreach':{'field':'m','processor':{'set':{'field':'_ingest._key','value':1}}}}";

        Assert.Equal("class_cast_exception", (await Run.FailureAsync(Loop, "{'m':{'a':1}}")).Type);
    }

    [Theory]
    [InlineData(false, "graph_structure_exception")]
    [InlineData(true, "illegal_state_exception")]
    public async Task A_cycle_of_pipelines_has_the_error_type_of_the_engine(bool isOpenSearch, string type)
    {
        const string Call = "{'pipeline':{'name':'p'}}";
        var context = Run.Context(cluster: new Run.Cluster(("p", Call)) { IsOpenSearch = isOpenSearch });

        var failure = await Assert.ThrowsAsync<IngestException>(() => Run.StepsAsync(Call, new MapValue(), context));

        Assert.Equal((type, 500, "Cycle detected for pipeline: p"), (failure.Type, failure.Status, failure.Message));
    }

    [Theory]
    [InlineData("ctx.f == 16777217", true)]
    [InlineData("16777217 > ctx.f", false)]
    [InlineData("ctx.f == 16777217.0", false)]
    public void A_condition_compares_a_float_and_an_integer_as_floats(string script, bool expected)
    {
        var document = new IngestDocument(new MapValue { ["f"] = NumberValue.OfFloat(16777216f) }, new MapValue());

        Assert.Equal(expected, new Condition(script).TryDecide(document));
    }

    private static async Task AssertDelegatedAsync(string step)
    {
        var source = Run.Json("{'name':'b'}");

        var call = await Assert.ThrowsAsync<NotSupportedException>(() => Run.StepsAsync(step, source));

        Assert.StartsWith("Delegated:", call.Message, StringComparison.Ordinal);
        Run.AssertSame("{'name':'b'}", source);
    }
}
