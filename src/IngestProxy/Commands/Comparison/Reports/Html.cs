using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>
/// Markup, written as an interpolated string. Only its literal parts are markup: whatever is put in a hole stays text.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _markup = new(literalLength + (16 * formattedCount));

    public static Html Empty => $"{""}";

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(string text) => _markup.Append(WebUtility.HtmlEncode(SafeText.Line(text)));

    public void AppendFormatted(double number, string format = "0.##") =>
        _markup.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public void AppendFormatted(Html markup) => _markup.Append(markup._markup);

    public void AppendFormatted(IEnumerable<Html> parts)
    {
        foreach (var part in parts)
        {
            AppendFormatted(part);
        }
    }

    public override string ToString() => _markup.ToString();
}
