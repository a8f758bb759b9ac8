using System.IO.Compression;

namespace IngestProxy.Client.Tests;

public sealed class UploadContentTests
{
    [Fact]
    public async Task A_second_try_sends_the_file_from_where_it_began()
    {
        using var content = new UploadContent(new MemoryStream("xHigh water"u8.ToArray()) { Position = 1 });
        using var sent = new MemoryStream();

        await content.CopyToAsync(sent);
        await content.CopyToAsync(sent);

        Assert.Equal("High waterHigh water"u8, sent.ToArray());
    }

    [Fact]
    public async Task A_stream_that_cannot_seek_fails_a_second_try_and_sends_no_empty_file()
    {
        using var content = new UploadContent(new GZipStream(new MemoryStream(), CompressionMode.Decompress));
        await content.CopyToAsync(Stream.Null);

        var fault = await Assert.ThrowsAsync<HttpRequestException>(() => content.CopyToAsync(Stream.Null));

        Assert.Contains("cannot seek", fault.InnerException!.Message, StringComparison.Ordinal);
    }
}
