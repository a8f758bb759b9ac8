namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Accents, and the Latin, Greek and Cyrillic letters that Unicode's normalization form C makes of them. Without ICU,
/// .NET does not normalize.
/// </summary>
internal static class Diacritics
{
    /// <summary>The stroke that TeX draws through an l to make the Polish letter.</summary>
    public const char Stroke = '\u0337';

    public static bool IsCombining(char character) => character is >= '\u0300' and <= '\u036F';

    /// <returns>The combining mark for an accent; NUL for any other character.</returns>
    public static char MarkOf(char accent) =>
        accent switch
        {
            '`' or 'ˋ' => '\u0300',
            '´' or 'ˊ' or '΄' => '\u0301',
            '^' or 'ˆ' => '\u0302',
            '~' or '˜' => '\u0303',
            '¯' or 'ˉ' => '\u0304',
            '˘' => '\u0306',
            '˙' => '\u0307',
            '¨' => '\u0308',
            '˚' or '°' => '\u030A',
            '˝' => '\u030B',
            'ˇ' => '\u030C',
            '¸' => '\u0327',
            '˛' => '\u0328',
            _ => IsCombining(accent) ? accent : '\0',
        };

    /// <returns>The one character for a letter with a combining mark; NUL if there is none.</returns>
    public static char Compose(char letter, char mark)
    {
        var pairs = PairsOf(mark);
        for (var at = 0; at < pairs.Length; at += 2)
        {
            if (pairs[at] == letter)
            {
                return pairs[at + 1];
            }
        }

        return '\0';
    }

    // Each letter that takes the mark, followed by what it becomes.
    private static string PairsOf(char mark) =>
        mark switch
        {
            '\u0300' => "AÀEÈIÌNǸOÒUÙWẀYỲaàeèiìnǹoòuùwẁyỳÂẦÊỀÔỒÜǛâầêềôồüǜĂẰăằĒḔēḕŌṐōṑƠỜơờƯỪưừΑᾺΕῈΗῊΙῚΟῸΥῪΩῺαὰεὲηὴιὶ"
                + "οὸυὺωὼϊῒϋῢЕЀИЍеѐиѝ",
            '\u0301' => "AÁCĆEÉGǴIÍKḰLĹMḾNŃOÓPṔRŔSŚUÚWẂYÝZŹaácćeégǵiíkḱlĺmḿnńoópṕrŕsśuúwẃyýzźÂẤÅǺÆǼÇḈÊẾÏḮÔỐÕṌØǾÜǗâấ"
                + "åǻæǽçḉêếïḯôốõṍøǿüǘĂẮăắĒḖēḗŌṒōṓŨṸũṹƠỚơớƯỨưứΑΆΕΈΗΉΙΊΟΌΥΎΩΏαάεέηήιίοόυύωώϊΐϋΰϒϓГЃКЌгѓкќ",
            '\u0302' => "AÂCĈEÊGĜHĤIÎJĴOÔSŜUÛWŴYŶZẐaâcĉeêgĝhĥiîjĵoôsŝuûwŵyŷzẑẠẬạậẸỆẹệỌỘọộ",
            '\u0303' => "AÃEẼIĨNÑOÕUŨVṼYỸaãeẽiĩnñoõuũvṽyỹÂẪÊỄÔỖâẫêễôỗĂẴăẵƠỠơỡƯỮưữ",
            '\u0304' => "AĀEĒGḠIĪOŌUŪYȲaāeēgḡiīoōuūyȳÄǞÆǢÕȬÖȪÜǕäǟæǣõȭöȫüǖǪǬǫǭȦǠȧǡȮȰȯȱΑᾹΙῙΥῩαᾱιῑυῡИӢУӮиӣуӯḶḸḷḹṚṜṛṝ",
            '\u0306' => "AĂEĔGĞIĬOŎUŬaăeĕgğiĭoŏuŭȨḜȩḝΑᾸΙῘΥῨαᾰιῐυῠАӐЕӖЖӁИЙУЎаӑеӗжӂийуўẠẶạặ",
            '\u0307' => "AȦBḂCĊDḊEĖFḞGĠHḢIİMṀNṄOȮPṖRṘSṠTṪWẆXẊYẎZŻaȧbḃcċdḋeėfḟgġhḣmṁnṅoȯpṗrṙsṡtṫwẇxẋyẏzżŚṤśṥŠṦšṧſẛṢṨ"
                + "ṣṩ",
            '\u0308' => "AÄEËHḦIÏOÖUÜWẄXẌYŸaäeëhḧiïoötẗuüwẅxẍyÿÕṎõṏŪṺūṻΙΪΥΫιϊυϋϒϔІЇАӒЕЁЖӜЗӞИӤОӦУӰЧӴЫӸЭӬаӓеёжӝзӟиӥоӧ"
                + "уӱчӵыӹэӭіїӘӚәӛӨӪөӫ",
            '\u0309' => "AẢEẺIỈOỎUỦYỶaảeẻiỉoỏuủyỷÂẨÊỂÔỔâẩêểôổĂẲăẳƠỞơởƯỬưử",
            '\u030A' => "AÅUŮaåuůwẘyẙ",
            '\u030B' => "OŐUŰoőuűУӲуӳ",
            '\u030C' => "AǍCČDĎEĚGǦHȞIǏKǨLĽNŇOǑRŘSŠTŤUǓZŽaǎcčdďeěgǧhȟiǐjǰkǩlľnňoǒrřsštťuǔzžÜǙüǚƷǮʒǯ",
            '\u030F' => "AȀEȄIȈOȌRȐUȔaȁeȅiȉoȍrȑuȕѴѶѵѷ",
            '\u0311' => "AȂEȆIȊOȎRȒUȖaȃeȇiȋoȏrȓuȗ",
            '\u031B' => "OƠUƯoơuưÒỜÓỚÕỠÙỪÚỨòờóớõỡùừúứŨỮũữỌỢọợỎỞỏởỤỰụựỦỬủử",
            '\u0323' => "AẠBḄDḌEẸHḤIỊKḲLḶMṂNṆOỌRṚSṢTṬUỤVṾWẈYỴZẒaạbḅdḍeẹhḥiịkḳlḷmṃnṇoọrṛsṣtṭuụvṿwẉyỵzẓÂẬÊỆÔỘâậêệôộĂẶ"
                + "ăặƠỢơợƯỰưựṠṨṡṩ",
            '\u0326' => "SȘTȚsștț",
            '\u0327' => "CÇDḐEȨGĢHḨKĶLĻNŅRŖSŞTŢcçdḑeȩgģhḩkķlļnņrŗsştţĆḈćḉĔḜĕḝ",
            '\u0328' => "AĄEĘIĮOǪUŲaąeęiįoǫuųŌǬōǭ",
            '\u0331' => "BḆDḎKḴLḺNṈRṞTṮZẔbḇdḏhẖkḵlḻnṉrṟtṯzẕ",
            Stroke => "LŁlł",
            _ => "",
        };
}
