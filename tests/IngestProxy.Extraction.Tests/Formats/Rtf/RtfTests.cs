using System.Text;
using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Formats.Rtf;

public sealed class RtfTests
{
    private const string Info =
        @"{\info{\upr{\title ?}{\*\ud{\title \u1071?}}}{\author Cl\'e9rk}{\subject Unused}{\keywords oats}{\doccomm Notes}"
        + @"{\*\company The farm}{\creatim\yr2024\mo5\dy1\hr10\min5}{\revtim\yr0\mo0\dy0}{\printim\yr1601\mo1\dy1}{\nofpages3}}";

    [Fact]
    public void A_paragraph_and_the_document_each_end_with_a_line_feed() =>
        Assert.Equal("Minutes of the spring meeting\n\n", Read(@" Minutes of the spring meeting\par ").Text);

    [Theory]
    [InlineData(@" caf\'e9 café", "café café")]
    [InlineData(@"\ansicpg1251 \'f0\'ee\'e6\'fc", "рожь")]
    [InlineData(@"\mac caf\'8e", "café")]
    [InlineData(@"\deff1{\fonttbl{\f0\fcharset0 A;}{\f1\fcharset161 B;}}\'e1{\f0\'e1}\'e1\f0\'e1\plain\'e1", "αáαáα")]
    [InlineData("{\\fonttbl{\\f1\\fcharset128 A;}}\\f1\\'95\\\\\\'83\r\n\\'65\\'83X", "表テス")]
    [InlineData(@"\ansicpg65001 \'c3\'a9", "é")]
    [InlineData(@"\u1071?a{\uc2\u26481\'93\'8cb}\u1071\'dfc\uc0\u1071 d", "Яa東bЯcЯd")]
    [InlineData(@"\u-10180?\u-8386? \u-10180?a\u-8386?", "🌾 \uFFFDa\uFFFD")]
    [InlineData(@"{\upr{?}{\*\ud{\u1071?}}}", "Я")]
    public void Bytes_and_escapes_become_the_characters_that_were_meant(string rtf, string expected) =>
        Assert.Equal(expected + "\n", Read(rtf).Text);

    [Theory]
    [InlineData(" Har{\\b v}\\-e\r\nst\\tab\\{a\\}\\~\\endash", "Harvest\t{a}\u00A0–")]
    [InlineData(@"{\colortbl;}{\stylesheet{\s1 Normal;}}{\*\unknown a{b\}}}{\pict 00ff}Text", "Text")]
    [InlineData(@"{\b\*\cs7 Text}", "Text")]
    [InlineData(@"{\pict\bin3 }}\}a\bin2 {{b", "ab")]
    [InlineData(@"{\field{\*\fldinst HYPERLINK ""https://example.org""}{\fldrslt Link}}", "Link")]
    [InlineData(@"\trowd\intbl a\cell b\cell\row c", "a\nb\nc")]
    [InlineData(@"{\listtext 1.\tab}\pard\ls1 One\par\pard Plain", "\tOne\nPlain")]
    [InlineData(@"{\header Head}{\footer Foot}Body", "Head\nFoot\nBody")]
    [InlineData(@" Rye{\*\footnote Note}grows", "Rye Note grows")]
    [InlineData(
        @" Rye{\*\atnid E}{\*\atnauthor Editor}\chatn{\*\annotation{\*\atndate 1}Check}.",
        "Rye E Editor  Check ."
    )]
    [InlineData(
        @"{\shp{\*\shpinst{\sp{\sn a}{\sv 1}}{\shptxt Boxed}}{\shprslt{\*\do{\dptxbxtext Boxed}}}}Body",
        "Boxed\nBody"
    )]
    [InlineData(@"{\*\do\dptxbx{\dptxbxtext Boxed}}Body", "Boxed\nBody")]
    public void What_a_reader_sees_is_text_and_nothing_else_is(string rtf, string expected) =>
        Assert.Equal(expected + "\n", Read(rtf).Text);

    [Fact]
    public void The_info_group_gives_properties_and_no_text()
    {
        var result = Read(Info + "Body");

        Assert.Equal(("Body\n", 3), (result.Text, result.Pages));
        Assert.Equal(
            new Dictionary<Field, string>
            {
                [Field.Title] = "Я",
                [Field.Author] = "Clérk",
                [Field.Keywords] = "oats",
                [Field.Description] = "Notes",
                [Field.Publisher] = "The farm",
                [Field.Date] = "2024-05-01T10:05:00Z",
            },
            result.Metadata
        );
    }

    [Fact]
    public void No_text_is_read_when_only_properties_are_wanted()
    {
        var result = Read(Info + "Body", new() { Fields = default(FieldSet).With(Field.Keywords) });

        Assert.Equal(("", "oats"), (result.Text, result.Metadata[Field.Keywords]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_embedded_file_adds_its_text_in_its_place(bool hexadecimal)
    {
        byte[] data =
        [
            1,
            5,
            0,
            0,
            2,
            0,
            0,
            0,
            .. Build.Counted("Package\0"),
            .. Build.Counted(""),
            .. Build.Counted(""),
            .. Build.Counted(Build.Packaged(@"{\rtf1 Inner}")),
        ];
        var written = hexadecimal
            ? Convert.ToHexString(data).Insert(31, "\r\n")
            : $@"\bin{data.Length} {Encoding.Latin1.GetString(data)}";

        Assert.Equal("Before\nInner\nAfter\n", Read($@" Before{{\object\objemb{{\*\objdata {written}}}}}After").Text);
    }

    [Fact]
    public void Endless_nesting_is_read_to_its_end() =>
        Assert.Equal("Deep end\n", Read($"{new string('{', 200_000)}Deep{new string('}', 200_000)} end").Text);

    [Theory]
    [InlineData(@"{\rtf1 Kept{\b\")]
    [InlineData(@"{\rtf1 Kept{\pict\bin999 ab")]
    public void A_truncated_file_gives_the_text_before_the_cut(string rtf) =>
        Assert.Equal("Kept\n", Reader.Read(Encoding.Latin1.GetBytes(rtf)).Text);

    private static ExtractionResult Read(string content, ExtractionRequest? request = null) =>
        Reader.Read(Encoding.Latin1.GetBytes($@"{{\rtf1\ansi{content}}}"), request);
}
