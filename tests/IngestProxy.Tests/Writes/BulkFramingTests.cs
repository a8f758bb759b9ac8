using System.Text;
using IngestProxy.Http;
using IngestProxy.Settings;
using IngestProxy.Writes.Bulks;

namespace IngestProxy.Tests.Writes;

public sealed class BulkFramingTests
{
    [Fact]
    public void Each_item_has_its_own_index_and_pipeline_or_else_the_requests()
    {
        var items = Split(
            "{'index':{}}\r\n{'a':1}\r\n\n{'delete':{'_index':'\\u0062','_id':1}}\n"
                + "{'update':{'pipeline':'q','_index':null,'_source':{'a':[]}}}\n\n"
        )!;

        Assert.Equal(
            [("index", "a", "p", "{\"a\":1}"), ("delete", "b", "p", ""), ("update", "a", "q", "")],
            items.Select(item =>
                (
                    item.ActionName,
                    item.Destination.Index,
                    item.Destination.Pipeline,
                    Encoding.UTF8.GetString(item.Source.Span)
                )
            )
        );
    }

    [Theory]
    [InlineData("{'index':{}}\n{}")]
    [InlineData("{'index':{}}\n")]
    [InlineData("{'upsert':{}}\n{}\n")]
    [InlineData("{'index':{'shade':1,'shade':2}}\n{}\n")]
    [InlineData("{'index':{'_id':1,'_id':2}}\n{}\n")]
    [InlineData("{'index':{'_id':[1]}}\n{}\n")]
    [InlineData("{'index':{},'delete':{}}\n{}\n")]
    [InlineData("{'index':{}} {}\n{}\n")]
    [InlineData("{'index':{\n}}\n{}\n")]
    public void A_bulk_with_any_fault_in_its_framing_is_left_to_the_cluster(string body) => Assert.Null(Split(body));

    private static List<BulkItem>? Split(string body) =>
        BulkFraming.Split(
            Encoding.UTF8.GetBytes(body.Replace('\'', '"')),
            new RequestTarget("/a/_bulk?pipeline=p"),
            new RequestOptions()
        );
}
