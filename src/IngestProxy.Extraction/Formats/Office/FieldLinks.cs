namespace IngestProxy.Extraction.Formats.Office;

/// <summary>Follows Word's fields, which nest, to know which of them is the link that is open.</summary>
internal sealed class FieldLinks
{
    private int _depth;
    private int? _depthOfLink;

    public void StartField() => _depth++;

    /// <returns>The address, if the result that starts is a link.</returns>
    public string? StartResult(string code)
    {
        var address = _depth > 0 ? FieldCodes.AddressOf(code) : null;
        if (address is not null)
        {
            _depthOfLink = _depth;
        }

        return address;
    }

    /// <returns>Whether a link ends with it.</returns>
    public bool EndField()
    {
        var endsLink = _depthOfLink == _depth;
        if (endsLink)
        {
            _depthOfLink = null;
        }

        _depth = Math.Max(0, _depth - 1);
        return endsLink;
    }
}
