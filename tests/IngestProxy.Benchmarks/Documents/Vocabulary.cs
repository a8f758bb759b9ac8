namespace IngestProxy.Benchmarks.Documents;

/// <summary>English words, roughly the most common first.</summary>
internal static class Vocabulary
{
    public static readonly string[] Nouns = Words(
        """
        system report service customer project team result process budget contract network policy product market order account
        supplier record review plan risk cost schedule department request change method value level site engineer manager
        document meeting payment invoice shipment warehouse vehicle sensor pump valve circuit signal server device licence
        agreement proposal estimate forecast audit standard procedure incident complaint survey sample measurement threshold
        region harbour bridge railway station school hospital patient student teacher council committee board partner tenant
        building garden river forest harvest season workshop machine engine cable panel filter turbine reservoir pipeline
        archive catalogue chapter figure table appendix objective milestone deadline guarantee discount pension salary
        benefit margin quarter investment subsidiary portfolio obligation exception interface protocol component certificate
        inspection repair replacement delivery journey passenger timetable neighbour volunteer exhibition laboratory experiment
        """
    );

    public static readonly string[] Verbs = Words(
        """
        use provide include require support describe change improve reduce increase review approve replace check open close
        follow affect cover explain confirm accept reject record measure compare deliver install remove update prepare
        protect connect collect present publish receive return request select limit extend maintain monitor estimate
        determine consider establish examine expect handle inform involve manage obtain order own prevent produce promote
        raise recommend release repair represent resolve restore secure serve share sign suggest test track train treat
        """
    );

    public static readonly string[] Adjectives = Words(
        """
        new other first current large small local annual main public general important additional previous final common
        available recent regional technical financial internal external early late high low simple complex original
        necessary relevant separate similar specific temporary permanent typical urgent useful careful reliable efficient
        independent official practical reasonable remote responsible seasonal significant sufficient suitable unusual
        northern southern electrical mechanical commercial environmental medical legal digital well-known long-term
        """
    );

    public static readonly string[] Determiners = Words("the the the this each our their every that any its another");
    public static readonly string[] Prepositions = Words(
        "of in for to with on at from by after before during without under between"
    );
    public static readonly string[] Modals = Words("will can may should must would could cannot");
    public static readonly string[] Conjunctions = Words("and but because while although when if so unless whereas");
    public static readonly string[] Openers = Words(
        "However Therefore Finally Meanwhile Instead Usually Today Nevertheless Similarly"
    );
    public static readonly string[] Syllables = Words(
        "al ber can dor el fen gar hol is jor kel lin mar nor os pen ré sun tor ul ven wick"
    );

    private static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
