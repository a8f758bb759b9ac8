using System.Text;
using IngestProxy.Extraction.Languages;

namespace IngestProxy.Extraction.Tests.Languages;

public sealed class LanguageTests
{
    private const string English =
        "The ships stay in the harbour until the storm has passed, and the crews repair their nets. ";

    [Theory]
    [InlineData("en", English)]
    [InlineData(
        "de",
        "Die Schiffe bleiben im Hafen, bis der Sturm vorüber ist, und die Mannschaften flicken ihre Netze."
    )]
    [InlineData(
        "fr",
        "LES NAVIRES RESTENT AU PORT JUSQU'À LA FIN DE LA TEMPÊTE, ET LES ÉQUIPAGES RÉPARENT LEURS FILETS."
    )]
    [InlineData("pl", "Statki pozostają w porcie, dopóki burza nie minie, a załogi naprawiają swoje sieci.")]
    [InlineData("tr", "Gemiler fırtına geçene kadar limanda kalıyor ve mürettebat ağlarını onarıyor.")]
    [InlineData("vi", "Những con tàu ở lại trong cảng cho đến khi cơn bão đi qua, và các thủy thủ sửa lưới của họ.")]
    [InlineData(
        "no",
        "Skipene blir liggende i havnen til stormen har gitt seg, "
            + "og mannskapet bøter garnene sine mens de venter på noe bedre vær."
    )]
    [InlineData("ru", "Корабли остаются в гавани, пока не пройдёт шторм, а команды чинят свои сети.")]
    [InlineData("uk", "Кораблі залишаються в гавані, доки не мине шторм, а екіпажі лагодять свої сітки.")]
    [InlineData("ar", "تبقى السفن في الميناء حتى تمر العاصفة، ويقوم البحارة بإصلاح الشباك الخاصة بهم.")]
    [InlineData("fa", "کشتی‌ها تا پایان طوفان در بندر می‌مانند و ملوانان تورهای خود را تعمیر می‌کنند.")]
    [InlineData("he", "הספינות נשארות בנמל עד שהסערה חולפת, והצוותים מתקנים את הרשתות שלהם.")]
    [InlineData("el", "Τα πλοία μένουν στο λιμάνι μέχρι να περάσει η καταιγίδα.")]
    [InlineData("th", "เรือจอดอยู่ในท่าจนกว่าพายุจะผ่านไป")]
    [InlineData("zh", "船只停在港口，直到 Doksuri 台风过去，船员们修补渔网。")]
    [InlineData("ja", "嵐が過ぎるまで船は港に停泊し、乗組員は漁網を修理する。")]
    [InlineData("ko", "배들은 폭풍이 지나갈 때까지 항구에 머문다.")]
    public void A_sentence_gets_its_language(string code, string text) =>
        Assert.Equal(code, Reader.Read(Encoding.UTF8.GetBytes(text)).Metadata.GetValueOrDefault(Field.Language));

    [Theory]
    [InlineData("")]
    [InlineData("OK")]
    [InlineData("東京港")]
    [InlineData("Lorem ipsum dolor sit amet")]
    [InlineData("12.50 13.75 2024-05-01 88 91 104 7.25")]
    [InlineData("xkq7 zzvb qwrtp hjkl sdfg mnbvc plkj trwq zxcv bnmq")]
    [InlineData("Корабли остаются в гавани, the ships stay in the harbour")]
    public void A_text_that_does_not_show_its_language_gets_none(string text) =>
        Assert.Null(LanguageDetector.Detect(text));

    [Fact]
    public void A_long_text_is_judged_by_more_than_its_start()
    {
        var body =
            English
            + "Every morning somebody walks along the quay to count them and to write their names into a large book. "
            + "When the weather changes, they leave one after another, "
            + "and the town becomes quiet again for several weeks. ";

        Assert.Equal(
            "en",
            LanguageDetector.Detect(
                "Bericht über die Schifffahrt im Hafen. " + string.Concat(Enumerable.Repeat(body, 200))
            )
        );
    }

    [Fact]
    public void No_language_is_sought_unless_it_is_asked_for() =>
        Assert.Empty(
            Reader
                .Read(
                    Encoding.UTF8.GetBytes(English),
                    new ExtractionRequest { Fields = default(FieldSet).With(Field.Content) }
                )
                .Metadata
        );
}
