namespace IngestProxy.Extraction.Tests.Formats.Pdf;

/// <summary>Each word on a page can be found, whichever reader has read it.</summary>
public sealed class WordTests
{
    // In the standard encoding: \310 is a dieresis, \302 an acute, \313 a cedilla, \317 a caron and \365 a dotless i.
    [Theory]
    [InlineData(@"[(Pr\310) 444 (ufung)] TJ", "Prüfung")]
    [InlineData(@"[(Pru) 444 (\310) -111 (fung)] TJ", "Prüfung")]
    [InlineData(@"[(an ) -111 (\302) 444 (etude)] TJ", "an étude")]
    [InlineData(@"[(Garc) -28 (\302) 305 (\365a)] TJ", "García")]
    [InlineData(@"[(gar) -83 (\313) 416 (con)] TJ", "garçon")]
    [InlineData(@"2 3 Td (\302) Tj -2 -3 Td (Ecole) Tj", "École")]
    [InlineData(@"(Capek wrote) Tj 2.3 3 Td (\317) Tj", "Čapek wrote")]
    [InlineData(@"[(\303) 416 (x)] TJ", "x\u0302")]
    [InlineData(@"(h) Tj 1.7 -2.5 Td (.) Tj 5 2.5 Td (adith) Tj", "ḥadith")]
    [InlineData(@"(a ^ b, x^y and `ls`) Tj", "a ^ b, x^y and ‘ls‘")]
    [InlineData(@"(it\302s) Tj", "it´s")]
    public void An_accent_that_is_drawn_over_a_letter_is_composed_with_it(string content, string text) =>
        Assert.Equal(text, Read(content));

    [Fact]
    public void A_combining_mark_without_width_is_composed_with_the_letter_before_it() =>
        Assert.Equal(
            "Köln",
            Read("(KoAln) Tj", $"/Encoding<</Differences[65/uni0308]>>/FirstChar 65/Widths[0 {Repeat("600 ", 60)}]")
        );

    [Theory]
    [InlineData("the environ-", "mental plan", "the environmental\nplan")]
    [InlineData("the commit-", "tee.", "the committee.")]
    [InlineData("THE COMMIT-", "TEE MET", "THE COMMITTEE\nMET")]
    [InlineData("a well-", "known fact", "a well-known\nfact")]
    [InlineData("for well-", "ness only", "for wellness\nonly")]
    [InlineData("an un-", "known fact", "an unknown\nfact")]
    [InlineData("a rule-", "based way", "a rule-based\nway")]
    [InlineData("the Anglo-", "Saxon age", "the Anglo-Saxon\nage")]
    [InlineData("an e-", "mail came", "an e-mail\ncame")]
    [InlineData("state-of-the-", "art work", "state-of-the-art\nwork")]
    [InlineData("Follow-up or follow-", "up again", "Follow-up or follow-up\nagain")]
    [InlineData("crossroads or cross-", "roads again", "crossroads or crossroads\nagain")]
    [InlineData("der Ein-", "und Ausgang", "der Ein-\nund Ausgang")]
    [InlineData("both pre-", "and post-war", "both pre-\nand post-war")]
    [InlineData("a thous-", "and ships", "a thousand\nships")]
    [InlineData("in 1990-", "1995", "in 1990-\n1995")]
    [InlineData("a dash -", "and more", "a dash -\nand more")]
    public void A_word_that_is_split_over_two_lines_is_whole_and_a_compound_keeps_its_hyphen(
        string first,
        string second,
        string text
    ) => Assert.Equal(text, Read($"({first}) Tj ({second}) '"));

    [Theory]
    [InlineData("one more student", "student-teacher")]
    [InlineData("one more stu-) ' (dent", "studentteacher")]
    public void A_hyphen_beside_a_word_stays_in_a_file_that_hardly_ever_hyphenates(string line, string word) =>
        Assert.Contains(
            word,
            Read($"(A student and) Tj {Repeat($"({line}) ' ", 20)} (in the student-) ' (teacher ratio) '")
        );

    [Fact]
    public void A_word_is_whole_that_is_split_by_a_soft_hyphen_or_over_two_columns()
    {
        Assert.Equal("harbour", Read("(har) Tj /Span<</ActualText<FEFF00AD>>>BDC (-) Tj EMC (bour) '"));
        Assert.Equal("one\nharbour\nfees", Read("(one) Tj (har-) ' 200 14 Td (bour fees) Tj"));
    }

    [Theory]
    [InlineData("[(T)-200(E)-200(R)-200(M)-200(S)-200( )-200(O)-200(F)-200( )-200(U)-200(S)] TJ", "TERMS OF US")]
    [InlineData("[(T)-300(E)-280(R)-300(M)-330(S)-800(O)-300(F)-800(U)-300(S)-300(E)] TJ", "TERMS OF USE")]
    [InlineData("5 Tc (ANNUAL REPORT 2024) Tj", "ANNUAL REPORT 2024")]
    [InlineData("12 Tc (GENERAL CONDITIONS) Tj", "GENERAL CONDITIONS")]
    [InlineData("(N) Tj 12 0 Td (O) Tj 12.6 0 Td ( ) Tj 6.6 0 Td (U) Tj 12 0 Td (S) Tj 11.3 0 Td (E) Tj", "NO USE")]
    [InlineData("[(so )(w)-250(i)-250(d)-250(e)(, yes)] TJ", "so wide, yes")]
    [InlineData("[(let)-333(a)-333(b)-333(c)-333(d)-333(be)] TJ", "let a b c d be")]
    [InlineData("[(a)-250(+)-250(b)-250(=)-250(c)-250(+)-250(d)] TJ", "a + b = c + d")]
    [InlineData("30 Tc (MTWTFSS) Tj", "M T W T F S S")]
    [InlineData("6 Tc (1234) Tj", "1 2 3 4")]
    public void Letters_that_are_spaced_out_are_a_word_and_those_of_a_formula_or_a_table_are_not(
        string content,
        string text
    ) => Assert.Equal(text, Read(content));

    [Theory]
    [InlineData("The harvest", "12", " was late", "The harvest 12 was late")]
    [InlineData("in 2019.", "4", "", "in 2019. 4")]
    [InlineData("Ann Smith", "a", ", Bo", "Ann Smith a, Bo")]
    [InlineData("", "3", "See above", "3 See above")]
    [InlineData("the 21", "st", " day", "the 21st day")]
    [InlineData("5 km", "2", " wide", "5 km2 wide")]
    public void A_raised_mark_is_set_apart_from_its_word_but_an_ordinal_and_a_square_are_not(
        string before,
        string raised,
        string after,
        string text
    ) => Assert.Equal(text, Read($"({before}) Tj /F 8 Tf 4 Ts ({raised}) Tj /F 12 Tf 0 Ts ({after}) Tj"));

    [Fact]
    public void A_subscript_stays_in_its_word() =>
        Assert.Equal("H2O", Read("(H) Tj /F 8 Tf -2 Ts (2) Tj /F 12 Tf 0 Ts (O) Tj"));

    [Theory]
    [InlineData("f_f_i", "ffi")]
    [InlineData("T_h.liga", "Th")]
    [InlineData("uni00740069", "ti")]
    [InlineData("uni0074_u0069.alt", "ti")]
    [InlineData("longs_t", "ſt")]
    [InlineData("Asmall", "a")]
    public void A_glyph_means_what_its_name_says_by_the_rules_of_the_adobe_glyph_list(string name, string text) =>
        Assert.Equal(
            $"a{text}z",
            Read(@"(a\200z) Tj", $"/Encoding<</Differences[128/{name}]>>/Widths[{Repeat("600 ", 129)}]")
        );

    [Fact]
    public void A_radical_is_written_as_the_ideograph_that_looks_the_same() =>
        Assert.Equal(
            "日人西長",
            Read("(abcd) Tj", "/ToUnicode 6 0 R", "1 beginbfrange <61> <64> [<2F47> <2F08> <2EC4> <2ED1>] endbfrange")
        );

    [Theory]
    [InlineData("(bold text) Tj 0.3 0 Td (bold text) Tj", "bold text")]
    [InlineData("(shadow) Tj 1.5 -1.5 Td (shadow) Tj", "shadow")]
    [InlineData("(printed in two pieces) Tj 0.2 0 Td (printed in ) Tj (two pieces) Tj", "printed in two pieces")]
    [InlineData("(f) Tj (i) Tj (l) Tj (l) Tj 1.1 1.1 Td (f) Tj (i) Tj (l) Tj (l) Tj", "fill")]
    [InlineData("(l) Tj (l) Tj", "ll")]
    public void Text_that_is_printed_over_itself_is_written_once(string content, string text) =>
        Assert.Equal(text, Read(content));

    [Theory]
    [InlineData("[(tight)-150(line)] TJ", "tight line")]
    [InlineData("(an) Tj 3.4 Tc (yr) Tj 0 Tc 26.8 0 Td (est) Tj", "any rest")]
    [InlineData("(one) Tj ( ) Tj 21 0 Td (two) Tj", "one two")]
    [InlineData("[(right) 9000 (left)] TJ", "right left")]
    public void A_gap_between_words_is_a_space_however_it_is_made(string content, string text) =>
        Assert.Equal(text, Read(content));

    [Fact]
    public void A_word_that_follows_a_curve_is_whole() =>
        Assert.Equal(
            "SEA",
            Read(".98 .2 -.2 .98 300 400 Tm (S) Tj 1 0 0 1 307.8 401.6 Tm (E) Tj .98 -.2 .2 .98 315.8 401.6 Tm (A) Tj")
        );

    [Fact]
    public void Columns_of_vertical_writing_are_read_from_the_right() =>
        Assert.Equal(
            "日本語\n縦書き",
            ReadComposite("UniJIS-UCS2-V", "Japan1", "<65E5672C8A9E> Tj -16 0 Td <7E26> Tj <66F8304D> Tj")
        );

    [Fact]
    public void Chinese_is_read_glyph_by_glyph_in_a_font_that_is_neither_embedded_nor_installed() =>
        Assert.Equal("关于", ReadComposite("GBK-EUC-H", "GB1", "<B9D8> Tj <D3DA> Tj"));

    [Fact]
    public void A_map_with_codes_of_three_bytes_explains_those_of_two() =>
        Assert.Equal(
            "Да",
            ReadComposite(
                "Identity-H",
                "Identity",
                "<D094D0B0> Tj",
                "2 beginbfrange <D080> <D0BF> <0400> <E0A080> <E0A0BF> <0800> endbfrange"
            )
        );

    [Fact]
    public void An_entry_for_one_code_corrects_a_range_that_is_too_long()
    {
        const string Map = "2 beginbfrange <00FF> <01FF> <0041> <0101> <0101> <007A> endbfrange";

        Assert.Equal("Az", Reader.Read(InComposite("Identity-H", "Identity", "<00FF0101> Tj", Map)).Text.Trim());
    }

    private static string ReadComposite(string cmap, string ordering, string content, string? toUnicode = null)
    {
        var both = BothReaders.Read(InComposite(cmap, ordering, content, toUnicode));
        Assert.Equal(both.PdfiumText, both.Text);
        return both.Text.Trim();
    }

    private static byte[] InComposite(string cmap, string ordering, string content, string? toUnicode) =>
        new PdfBuilder
        {
            Content = content,
            Page =
                $"/Resources<</Font<</F<</Type/Font/Subtype/Type0/BaseFont/Gothic/Encoding/{cmap}"
                + (toUnicode is null ? "" : "/ToUnicode 6 0 R")
                + "/DescendantFonts[<</Type/Font/Subtype/CIDFontType0/BaseFont/Gothic"
                + $"/CIDSystemInfo<</Registry(Adobe)/Ordering({ordering})>>>>]>>>>>>",
            Objects = [PdfBuilder.Stream(toUnicode ?? "")],
        }.Build();

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Read(string content, string font = "", string toUnicode = "") =>
        BothReaders.TextOf(
            new PdfBuilder
            {
                Content = content,
                Page = $"/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica{font}>>>>>>",
                Objects = [PdfBuilder.Stream(toUnicode)],
            }
        );
}
