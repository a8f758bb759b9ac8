namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// A radical shares its glyph with an ideograph, and a writer that finds characters by their glyphs takes the radical,
/// whose code is the lower. Nobody searches for that.
/// </summary>
internal static class Radicals
{
    /// <summary>The blocks CJK Radicals Supplement and Kangxi Radicals.</summary>
    public const char First = '\u2E80',
        Last = '\u2FD5';

    // Unicode's Equivalent_Unified_Ideograph for each of them, or a space where that is none or a rare one above
    // U+FFFF.
    private const string Ideographs =
        " 厂乛乚乙亻冂 刀刂卜㔾小小兀尣尢 巳幺彑 忄心扌攵 旡日月歺母民氵氺灬爫爫丬牛犭王 目示礻 糹"
        + "纟罓罒㓁冗 羊  耂肀聿肉 艹艹艹虎衤覀西见角 讠贝 车辶辶辶邑钅長镸长门 阝雨青韦页风飞食 飠"
        + "饣 马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀龟            一丨丶丿乙亅二亠人儿入八冂冖冫几"
        + "凵刀力勹匕匚匸十卜卩厂厶又口囗土士夂夊夕大女子宀寸小尢尸屮山巛工己巾干幺广廴廾弋弓彐彡彳心戈戶手"
        + "支攴文斗斤方无日曰月木欠止歹殳毋比毛氏气水火爪父爻爿片牙牛犬玄玉瓜瓦甘生用田疋疒癶白皮皿目矛矢石"
        + "示禸禾穴立竹米糸缶网羊羽老而耒耳聿肉臣自至臼舌舛舟艮色艸虍虫血行衣襾見角言谷豆豕豸貝赤走足身車辛"
        + "辰辵邑酉釆里金長門阜隶隹雨靑非面革韋韭音頁風飛食首香馬骨高髟鬥鬯鬲鬼魚鳥鹵鹿麥麻黃黍黑黹黽鼎鼓鼠"
        + "鼻齊齒龍龜龠";

    public static string? IdeographOf(char radical) =>
        Ideographs[radical - First] is not ' ' and var same ? new(same, 1) : null;
}
