namespace IngestProxy.Pipelines.Tests.Processors;

public sealed class NativeStepTests
{
    [Theory]
    [InlineData("{'set':{'field':'a.b','value':[1,{'k':true}]}}", "{}", "{'a':{'b':[1,{'k':true}]}}")]
    [InlineData(
        "{'set':{'field':'a','value':2,'override':false}},{'set':{'field':'b','value':2,'override':false}}",
        "{'a':1,'b':null}",
        "{'a':1,'b':2}"
    )]
    [InlineData(
        "{'set':{'field':'{{k}}','value':'{{_index}}/{{n}}/{{l.1}}/{{none}}'}}",
        "{'k':'k','n':1e7,'l':[0,false]}",
        "{'k':'books/1.0E7/false/','n':1e7,'l':[0,false]}"
    )]
    [InlineData("{'set':{'field':'a','value':'{{none}}','ignore_empty_value':true}}", "{}", "{}")]
    [InlineData(
        "{'set':{'field':'b','copy_from':'a'}},{'set':{'field':'b.x','value':2}}",
        "{'a':{'x':1}}",
        "{'a':{'x':1},'b':{'x':2}}"
    )]
    [InlineData("{'set':{'field':'_source.l.0','value':'x'}}", "{'l':[1,2]}", "{'l':['x',2]}")]
    [InlineData(
        "{'remove':{'field':['a.b','l.0','none'],'ignore_missing':true}}",
        "{'a':{'b':1},'l':[1,2]}",
        "{'a':{},'l':[2]}"
    )]
    [InlineData(
        "{'remove':{'keep':['a.b','c']}}",
        "{'a':{'b':{'x':1},'z':2},'c':3,'cc':4}",
        "{'a':{'b':{'x':1}},'c':3}"
    )]
    [InlineData(
        "{'foreach':{'field':'l','processor':{'set':{'field':'_ingest._value','value':'<{{_ingest._value}}>'}}}}",
        "{'l':[1,'a']}",
        "{'l':['<1>','<a>']}"
    )]
    [InlineData(
        "{'foreach':{'field':'m','processor':{'set':{'field':'_ingest._key','value':'x{{_ingest._key}}'}}}}",
        "{'m':{'a':1}}",
        "{'m':{'xa':1}}"
    )]
    [InlineData(
        "{'foreach':{'field':'l','ignore_failure':true,'processor':{'remove':{'field':'_ingest._value.a'}}}}",
        "{'l':[{'a':1},{},{'a':3}]}",
        "{'l':[{},{},{'a':3}]}"
    )]
    public Task Steps_change_a_document_as_the_cluster_would(string steps, string source, string expected) =>
        Run.AssertAsync(steps, source, expected);

    [Fact]
    public Task Two_braces_escape_as_json_and_three_do_not() =>
        Run.AssertAsync(
            """{"set":{"field":"a","value":"{{ a }} {{{a}}}"}}""",
            """{"a":"\"\n"}""",
            """{"a":"\\\"\\n \"\n"}"""
        );

    [Theory]
    [InlineData(
        "{'set':{'field':'s.a','value':1}}",
        "cannot set [a] with parent object of type [java.lang.String] as part of path [s.a]"
    )]
    [InlineData("{'set':{'field':'n.a.b','value':1}}", "cannot resolve [a] from null as part of path [n.a.b]")]
    [InlineData(
        "{'set':{'field':'l.x','value':1}}",
        "[x] is not an integer, cannot be used as an index as part of path [l.x]"
    )]
    [InlineData(
        "{'set':{'field':'_id','value':1}}",
        "_id [1] is wrong type, expected assignable to [java.lang.String], not [java.lang.Integer]"
    )]
    [InlineData("{'remove':{'field':'l.1'}}", "[1] is out of bounds for array with length [1] as part of path [l.1]")]
    [InlineData("{'set':{'field':'{{none}}','value':1}}", "path cannot be null nor empty")]
    [InlineData(
        "{'foreach':{'field':'n','processor':{'remove':{'field':'s'}}}}",
        "field [n] is null, cannot loop over its elements."
    )]
    public async Task A_path_that_does_not_fit_the_document_is_named(string steps, string reason) =>
        Assert.Equal(reason, (await Run.FailureAsync(steps, "{'s':'text','n':null,'l':[0]}")).Message);

    [Fact]
    public Task A_failing_handler_is_caught_by_the_next_one_out_which_sees_the_new_failure() =>
        Run.AssertAsync(
            """
            {'foreach':{'field':'l','processor':{'remove':{'field':'a','on_failure':[{'remove':{'field':'b','tag':'inner'}}]}},
              'on_failure':[{'set':{'field':'why','value':'{{_ingest.on_failure_processor_tag}}: {{_ingest.on_failure_message}}'}}]}},
            {'set':{'field':'afterwards','value':'{{_ingest.on_failure_message}}'}}
            """,
            "{'l':[1]}",
            "{'l':[1],'why':'inner: field [b] not present as part of path [b]','afterwards':''}"
        );
}
