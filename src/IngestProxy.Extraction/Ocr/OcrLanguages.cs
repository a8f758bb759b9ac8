namespace IngestProxy.Extraction.Ocr;

/// <summary>The names that Tesseract has for languages.</summary>
internal static class OcrLanguages
{
    public const string Default = "eng";

    // Each entry is a two-letter code and Tesseract's name, with a space on either side.
    private const string TwoLetterCodes =
        " af:afr am:amh ar:ara az:aze be:bel bg:bul bn:ben bs:bos ca:cat cs:ces cy:cym da:dan de:deu el:ell en:eng"
        + " eo:epo es:spa et:est eu:eus fa:fas fi:fin fr:fra ga:gle gl:glg gu:guj he:heb hi:hin hr:hrv hu:hun hy:hye"
        + " id:ind is:isl it:ita ja:jpn ka:kat kk:kaz km:khm kn:kan ko:kor la:lat lo:lao lt:lit lv:lav mk:mkd ml:mal"
        + " mn:mon mr:mar ms:msa my:mya nb:nor ne:nep nl:nld nn:nor no:nor pa:pan pl:pol pt:por ro:ron ru:rus si:sin"
        + " sk:slk sl:slv sq:sqi sr:srp sv:swe sw:swa ta:tam te:tel th:tha tr:tur uk:ukr ur:urd vi:vie zh:chi_sim ";

    /// <param name="name">One of Tesseract's own, such as <c>deu</c> or <c>chi_tra</c>, or a two-letter code.</param>
    /// <returns>
    /// Tesseract's name, or null if the name is neither kind. A name becomes part of a file's path, so it may hold only
    /// letters and underscores.
    /// </returns>
    public static string? Find(string name)
    {
        if (name.Length is < 2 or > 32 || !name.All(character => char.IsAsciiLetter(character) || character == '_'))
        {
            return null;
        }

        if (name.Length > 2)
        {
            return name.Length == 3 ? name.ToLowerInvariant() : name;
        }

        var key = $" {name}:";
        var at = TwoLetterCodes.IndexOf(key, StringComparison.OrdinalIgnoreCase);
        if (at < 0)
        {
            return null;
        }

        var start = at + key.Length;
        return TwoLetterCodes[start..TwoLetterCodes.IndexOf(' ', start)];
    }
}
