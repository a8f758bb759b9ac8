using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Rtf;

public sealed class RtfAsShownTests
{
    private const string Fonts =
        @"{\fonttbl{\f0 Arial;}{\f1\fcharset2{\*\panose 05}Symbol{\*\falt Times};}"
        + @"{\f2\fcharset2 Wingdings;}{\f3\fcharset2 Code 39;}}";

    [Theory]
    [InlineData(@"is {\deleted for}{\deleted\b ty}{\revised fifty} pounds\par next", "is fifty pounds\tforty\nnext")]
    [InlineData(@"a\deleted old\deleted0 b\deleted er\plain c", "abc\told er")]
    [InlineData(@"one {\deleted gone\par}line\par", "one line\tgone")]
    [InlineData(@"5 {\f1 m}g {\f1\'b1} {\f1\u-3999?} {\f2\'fc} {\f3 123}", "5 μg ± α ✓ 123")]
    [InlineData(@"5 {\field{\*\fldinst SYMBOL 109 \\f ""Symbol"" \\s 12}{\fldrslt\f1\fs24}}g", "5 μg")]
    [InlineData(@"5 {\field{\*\fldinst{\f1 SYMBOL 109 \\f Symbol}}{\fldrslt\f1 m}}g", "5 μg")]
    [InlineData(@"{\field{\*\fldinst HYPERLINK ""x""{\field{\*\fldinst PAGE}{\fldrslt 1}}}{\fldrslt link}}", "link")]
    [InlineData(
        @"{\field{\*\fldinst EQ \\* jc2 \\o\\ad(\\s\\up 9(\u12392?),\u26481?)}{\fldrslt}}\u20140?",
        "東京 (と)"
    )]
    [InlineData(@"\pard\dropcapli3\dropcapt1 H\par\pard arvest\par next", "Harvest\nnext")]
    [InlineData(
        @"{\mmath{\*\moMathPara{\*\moMath{\md{\mdPr{\mbegChr [}}{\me{\mr a=1}}}}{\*\moMath{\mr b=2}}}}",
        "a=1 b=2"
    )]
    public void Text_reads_as_word_shows_it(string body, string expected) =>
        Assert.Equal(expected, Reader.Read(Encoding.ASCII.GetBytes($@"{{\rtf1{Fonts}{body}}}")).Text.Trim());
}
