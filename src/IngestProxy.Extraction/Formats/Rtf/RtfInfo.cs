using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>
/// Collects the properties in the info group ("Information Group" in the specification), and the user's.
/// </summary>
internal sealed class RtfInfo(DocumentMetadata metadata, PropertyList? all)
{
    private const int LongestValue = 1 << 16;

    // Time zero on Windows, which writers give for "never printed".
    private const int NeverYear = 1601;

    private const int TruthType = 11;

    private string _word = "";
    private string? _userName;
    private int _userType;
    private (int Year, int Month, int Day, int Hour, int Minute, int Second) _time;

    /// <summary>Takes the text of the property that is being read.</summary>
    public RtfWriter? Value { get; private set; }

    /// <returns>Whether <paramref name="word"/> starts a property.</returns>
    public bool Read(ReadOnlySpan<char> word, int? parameter)
    {
        var number = parameter ?? 0;
        if (word is "proptype")
        {
            _userType = number;
        }

        if (word is "nofpages" && number > 0)
        {
            metadata.Pages = number;
        }

        if (word.StartsWith("nof") || word is "version" or "edmins")
        {
            all?.Add(word.ToString(), $"{parameter}");
        }

        _time = word switch
        {
            "yr" => _time with { Year = number },
            "mo" => _time with { Month = number },
            "dy" => _time with { Day = number },
            "hr" => _time with { Hour = number },
            "min" => _time with { Minute = number },
            "sec" => _time with { Second = number },
            _ => _time,
        };

        if (FieldOf(word) is null && (all is null || !IsOnlyListed(word)))
        {
            return false;
        }

        Complete();
        (_word, _time, Value) = (word.ToString(), default, new RtfWriter(new TextSink(LongestValue)));
        return true;
    }

    /// <summary>Stores the property that has been read.</summary>
    public void Complete()
    {
        if (Value is null)
        {
            return;
        }

        var (year, month, day, hour, minute, second) = _time;
        var value =
            _word is not ("creatim" or "revtim" or "printim" or "buptim") ? Value.Text.ToString()
            : year > NeverYear ? $"{year:0000}-{month:00}-{day:00}T{hour:00}:{minute:00}:{second:00}Z"
            : null;
        if (FieldOf(_word) is { } field)
        {
            metadata.Set(field, value);
        }

        if (_word is "propname")
        {
            _userName = value;
        }
        else if (_word is "staticval")
        {
            all?.Add(_userName, _userType == TruthType ? PropertyList.NormalizeBoolean(value) : value);
        }
        else
        {
            all?.Add(_word, value);
        }

        Value = null;
    }

    private static bool IsOnlyListed(ReadOnlySpan<char> word) =>
        word is "subject" or "manager" or "category" or "hlinkbase" or "buptim" or "propname" or "staticval";

    private static Field? FieldOf(ReadOnlySpan<char> word) =>
        word switch
        {
            "title" => Field.Title,
            "author" => Field.Author,
            "keywords" => Field.Keywords,
            "comment" => Field.Comments,
            "doccomm" => Field.Description,
            "operator" => Field.Modifier,
            "company" => Field.Publisher,
            "creatim" => Field.Date,
            "revtim" => Field.Modified,
            "printim" => Field.PrintDate,
            _ => null,
        };
}
