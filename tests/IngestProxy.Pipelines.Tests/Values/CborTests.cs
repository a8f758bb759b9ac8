using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Values;

public sealed class CborTests
{
    // Each is the value of {"v": …}; the encodings are examples of RFC 8949, appendix A.
    [Theory]
    [InlineData("1903E8", "1000")]
    [InlineData("3903E7", "-1000")]
    [InlineData("1BFFFFFFFFFFFFFFFF", "18446744073709551615")]
    [InlineData("C249010000000000000000", "18446744073709551616")]
    [InlineData("C349010000000000000000", "-18446744073709551617")]
    [InlineData("FB3FF199999999999A", "1.1")]
    [InlineData("FA47C35000", "100000.0")]
    [InlineData("4401020304", "\"AQIDBA==\"")]
    [InlineData("62225C", "\"\\\"\\\\\"")]
    [InlineData("83F4F6A1616163E6B0B4", "[false,null,{\"a\":\"水\"}]")]
    public void A_value_is_read_and_written_back_as_it_was(string hex, string json)
    {
        var cbor = Convert.FromHexString("A16176" + hex);
        using var output = new OutputBuffer();

        var map = CborCodec.ReadObject(cbor);
        CborCodec.Write(map, output);

        Assert.Equal(json, map["v"]!.ToString());
        Assert.Equal(cbor, output.ToArray());
    }

    [Theory]
    [InlineData("BF61769F7F61616162FFF93E00FFFF", """{"v":["ab",1.5]}""")]
    [InlineData("D9D9F7A101F97E00", """{"1":"NaN"}""")]
    public void Lengths_that_are_left_open_and_tags_are_read(string hex, string json) =>
        Assert.Equal(json, CborCodec.ReadObject(Convert.FromHexString(hex)).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("80")]
    [InlineData("A000")]
    [InlineData("A161765A7FFFFFFF")]
    [InlineData("A2617601617602")]
    public void Malformed_cbor_is_an_error(string hex) =>
        Assert.Throws<IngestException>(() => CborCodec.ReadObject(Convert.FromHexString(hex)));

    [Fact]
    public void Nesting_is_bounded() =>
        Assert.Throws<IngestException>(() =>
            CborCodec.ReadObject((byte[])[0xA1, 0x60, .. Enumerable.Repeat((byte)0x81, 100_000), 0])
        );
}
