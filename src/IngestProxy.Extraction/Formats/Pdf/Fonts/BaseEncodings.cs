namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>The encodings of ISO 32000-1, annex D: the character of each of the 256 codes, or NUL.</summary>
internal static class BaseEncodings
{
    public const string Standard =
        "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0 "
        + "!\"#$%&’()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNO"
        + "PQRSTUVWXYZ[\\]^_‘abcdefghijklmnopqrstuvwxyz{|}~\0\0\0\0\0"
        + "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        + "\0¡¢£⁄¥ƒ§¤'“«‹›ﬁﬂ\0–†‡·\0¶•‚„”»…‰\0¿\0`´ˆ˜¯˘˙¨\0˚¸\0˝˛ˇ—"
        + "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0Æ\0ª\0\0\0\0ŁØŒº\0\0\0\0"
        + "\0æ\0\0\0ı\0\0łøœß\0\0\0\0";

    public const string WinAnsi =
        "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0 "
        + "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNO"
        + "PQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~•€•‚ƒ„…†‡"
        + "ˆ‰Š‹Œ•Ž••‘’“”•–—˜™š›œ•žŸ ¡¢£¤¥¦§¨©ª«¬-®¯°±²³´µ¶·¸¹º»¼½¾¿"
        + "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ";

    public const string MacRoman =
        "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0 "
        + "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNO"
        + "PQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~\0ÄÅÇÉÑÖÜáàâ"
        + "äãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªº\u2126æø"
        + "¿¡¬√ƒ≈∆«»… ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄¤‹›ﬁﬂ‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\uF8FFÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";

    public const string Symbol =
        "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0 "
        + "!∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧ∆ΕΦΓΗΙϑΚΛΜΝΟ"
        + "ΠΘΡΣΤΥς\u2126ΞΨΖ[∴]⊥_\uF8E5αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}∼\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        + "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…"
        + "\uF8E6\uF8E7↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇\uF6DA\uF6D9\uF6DB∏√⋅¬∧∨⇔⇐⇑⇒⇓"
        + "◊\u2329\uF8E8\uF8E9\uF8EA∑\uF8EB\uF8EC\uF8ED\uF8EE\uF8EF\uF8F0\uF8F1\uF8F2\uF8F3\uF8F4"
        + "\0\u232A∫⌠\uF8F5⌡\uF8F6\uF8F7\uF8F8\uF8F9\uF8FA\uF8FB\uF8FC\uF8FD\uF8FE\0";

    public const string ZapfDingbats =
        "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0 "
        + "✁✂✃✄☎✆✇✈✉☛☞✌✍✎✏✐✑✒✓✔✕✖✗✘✙✚✛✜✝✞✟✠✡✢✣✤✥✦✧★✩✪✫✬✭✮✯"
        + "✰✱✲✳✴✵✶✷✸✹✺✻✼✽✾✿❀❁❂❃❄❅❆❇❈❉❊❋●❍■❏❐❑❒▲▼◆❖◗❘❙❚❛❜❝❞\0❨❩❪❫❬❭❮❯❰"
        + "❱❲❳❴❵\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0❡❢❣❤❥❦❧♣♦♥♠①②③④"
        + "⑤⑥⑦⑧⑨⑩❶❷❸❹❺❻❼❽❾❿➀➁➂➃➄➅➆➇➈➉➊➋➌➍➎➏➐➑➒➓➔→↔↕➘➙➚➛➜➝➞➟➠➡➢➣➤➥➦➧➨➩➪➫➬➭➮➯\0➱➲➳➴➵➶➷➸➹➺➻➼➽➾\0";

    /// <summary>No encoding, but the characters of the glyph names that a compact font knows by number.</summary>
    public const string CompactNames =
        "\0 !\"#$%&’()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUV"
        + "WXYZ[\\]^_‘abcdefghijklmnopqrstuvwxyz{|}~¡¢£⁄¥ƒ§¤'“«‹›ﬁﬂ–"
        + "†‡·¶•‚„”»…‰¿`´ˆ˜¯˘˙¨˚¸˝˛ˇ—ÆªŁØŒºæıłøœß¹¬µ™Ð½±Þ¼÷¦°þ¾²®−ð"
        + "×³©ÁÂÄÀÅÃÇÉÊËÈÍÎÏÌÑÓÔÖÒÕŠÚÛÜÙÝŸŽáâäàåãçéêëèíîïìñóôöòõšúû"
        + "üùýÿž\uF721\uF6F8\uF724\uF6E4\uF726\uF7B4⁽⁾‥․\uF730"
        + "\uF731\uF732\uF733\uF734\uF735\uF736\uF737\uF738\uF739\uF6E2\uF6DE\uF6E8\uF73F\uF6E9\uF6EA\uF6E0"
        + "\uF6EB\uF6EC\uF6ED\uF6EE\uF6EFⁿ\uF6F0\uF6F1\uF6F2\uF6F3ﬀﬃﬄ₍₎\uF6F6"
        + "\uF6E6\uF760\uF761\uF762\uF763\uF764\uF765\uF766\uF767\uF768\uF769\uF76A\uF76B\uF76C\uF76D\uF76E"
        + "\uF76F\uF770\uF771\uF772\uF773\uF774\uF775\uF776\uF777\uF778\uF779\uF77A₡\uF6DC\uF6DD\uF6FE"
        + "\uF7A1\uF7A2\uF6F9\uF6FD\uF6FF\uF7A8\uF6F4\uF6F5\uF6F7\uF7AF‒\uF6E5\uF6FB\uF6FC\uF7B8\uF7BF⅛⅜⅝⅞⅓⅔⁰⁴⁵⁶⁷⁸⁹₀₁₂"
        + "₃₄₅₆₇₈₉\uF6DF\uF6E3\uF6E7\uF6E1\uF7E0\uF7E1\uF7E2\uF7E3\uF7E4"
        + "\uF7E5\uF7E6\uF7E7\uF7E8\uF7E9\uF7EA\uF7EB\uF7EC\uF7ED\uF7EE\uF7EF\uF7F0\uF7F1\uF7F2\uF7F3\uF7F4"
        + "\uF7F5\uF7F6\uF6FA\uF7F8\uF7F9\uF7FA\uF7FB\uF7FC\uF7FD\uF7FE\uF7FF";

    /// <summary>The text at an index of one of these tables; empty where it has none.</summary>
    public static string TextOf(string? table, int index) =>
        index < table?.Length && table[index] != '\0' ? new string(table[index], 1) : "";
}
