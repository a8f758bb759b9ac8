using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Java;

public sealed class JavaPatternTests
{
    [Theory]
    [InlineData(@"\d\w\s", "1a\v", "١a ")]
    [InlineData(@"\w", "_", "é")]
    [InlineData("(?i)é[a-c]", "éB", "ÉB")]
    [InlineData("(?iu)é", "É", "e")]
    [InlineData("(?iu)[A-Z]", "ſ", "\u212A")]
    [InlineData("(?:a?+)?a|b", "a", "ab")]
    [InlineData("((?i)a)b", "Ab", "AB")]
    [InlineData(".", "😀", "\u2028")]
    [InlineData("[^a]{2}", "😀b", "😀")]
    [InlineData(@"[\x{1F600}-\x{1F64F}]", "😀", "🚀")]
    [InlineData(@"\Qa.\b\E+", @"a.\bb", @"ax\b")]
    [InlineData("a*+b|a*+a", "aab", "aaa")]
    [InlineData(@"[a-z&&[^aeiou]]\p{Punct}\P{Alpha}", "b$é", "a$é")]
    [InlineData("[]a-]+", "]-a", "b")]
    [InlineData(@"(?<n>a)(b)\2\k<n>\11", "abbaa1", "ababa1")]
    [InlineData("(?x) a b # comment", "ab", "a b")]
    [InlineData(@"a$\R?", "a\r\n", "a\n\n")]
    [InlineData(@".\b.", "aé", "ab")]
    [InlineData(@"\p{Lu}\0101\cJ", "𐐀A\n", "aA\n")]
    public void A_pattern_has_its_java_meaning(string pattern, string matching, string other)
    {
        var regex = new JavaPattern(pattern).ToRegex(TimeSpan.FromSeconds(10), whole: true);

        Assert.Equal((true, false), (regex.IsMatch(matching), regex.IsMatch(other)));
    }

    [Theory]
    [InlineData("a{")]
    [InlineData("a{2,1}")]
    [InlineData("a)")]
    [InlineData("[b-a]")]
    [InlineData("(?<=a*?)b")]
    [InlineData("(?#comment)")]
    [InlineData("(?'n'a)")]
    [InlineData(@"\y")]
    [InlineData(@"\p{IsGreek}")]
    [InlineData(@"(?U)\w")]
    [InlineData(@"\X")]
    public void What_java_refuses_or_dotnet_cannot_do_is_refused(string pattern) =>
        Assert.Throws<FormatException>(() => new JavaPattern(pattern).ToRegex(TimeSpan.FromSeconds(10), whole: true));

    [Theory]
    [InlineData(0.0, "0.0")]
    [InlineData(100.0, "100.0")]
    [InlineData(0.001, "0.001")]
    [InlineData(-0.00012, "-1.2E-4")]
    [InlineData(9999999.5, "9999999.5")]
    [InlineData(12345678.9, "1.23456789E7")]
    [InlineData(1e21, "1.0E21")]
    public void A_double_is_written_as_java_writes_it(double number, string expected) =>
        Assert.Equal(expected, JavaText.Of(number));
}
