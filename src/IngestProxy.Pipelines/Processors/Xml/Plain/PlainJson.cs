using System.Buffers;
using System.Text;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml.Plain;

/// <summary>
/// Writes scanned nodes as exactly the JSON that <see cref="JsonWriter"/> makes of the general reader's result.
/// </summary>
internal ref struct PlainJson
{
    // A node adds at most its brackets, its quotes and the key of its text, as in "":[{"#text":""}],
    private const int MaxPunctuationPerNode = 24;

    private static readonly SearchValues<byte> MustBeEscaped = SearchValues.Create("\"\\\t\n\r"u8);

    private readonly Span<byte> _xml;
    private readonly ReadOnlySpan<PlainNode> _nodes;
    private readonly PlainShape _shape;
    private readonly Span<byte> _output;
    private int _length;

    private PlainJson(Span<byte> xml, ReadOnlySpan<PlainNode> nodes, PlainShape shape, Span<byte> output)
    {
        _xml = xml;
        _nodes = nodes;
        _shape = shape;
        _output = output;
    }

    /// <returns>Null if the root element is empty, and so is not written.</returns>
    public static (string Key, Value Value)? RootOf(Span<byte> xml, ReadOnlySpan<PlainNode> nodes, PlainShape shape)
    {
        ref readonly var root = ref nodes[0];
        var keepsEmptyElements = shape is { ForceArray: true, RemoveEmpty: false };
        if (root.IsEmptyElement && !keepsEmptyElements)
        {
            return null;
        }

        var output = ArrayPool<byte>.Shared.Rent((2 * xml.Length) + (MaxPunctuationPerNode * nodes.Length));
        var writer = new PlainJson(xml, nodes, shape, output);
        var isInList = shape.ForceArray && (root.FirstMember == PlainNode.None || shape.ForceContent);
        if (isInList)
        {
            writer.Write('[');
        }

        writer.WriteValue(root);
        if (isInList)
        {
            writer.Write(']');
        }

        var json = output.AsSpan(0, writer._length).ToArray();
        ArrayPool<byte>.Shared.Return(output);
        return (Encoding.ASCII.GetString(root.Name.In(xml)), JsonReader.Unopened(ResultBytes.Mark(json)));
    }

    private void WriteValue(in PlainNode node)
    {
        if (node.IsEmptyElement)
        {
            Write("null"u8);
        }
        else if (node.IsAttribute || (node.FirstMember == PlainNode.None && !_shape.ForceContent))
        {
            WriteText(node.Text);
        }
        else
        {
            WriteObject(node);
        }
    }

    private void WriteObject(in PlainNode element)
    {
        var separator = '{';
        for (var member = element.FirstMember; member != PlainNode.None; member = _nodes[member].NextName)
        {
            Write(separator);
            separator = ',';
            Write('"');
            Write(_nodes[member].Name.In(_xml));
            Write("\":"u8);
            WriteRepeats(member);
        }

        if (element.Text.Length > 0)
        {
            Write(separator);
            Write("\"#text\":"u8);
            WriteText(element.Text);
        }

        Write('}');
    }

    private void WriteRepeats(int first)
    {
        var isList = _nodes[first].NextRepeat != PlainNode.None || (_shape.ForceArray && !_nodes[first].IsAttribute);
        for (var member = first; member != PlainNode.None; member = _nodes[member].NextRepeat)
        {
            if (isList)
            {
                Write(member == first ? '[' : ',');
            }

            WriteValue(_nodes[member]);
        }

        if (isList)
        {
            Write(']');
        }
    }

    private void WriteText(XmlRange range)
    {
        var text = range.In(_xml);
        Write('"');
        var special = text.IndexOfAny(MustBeEscaped);
        while (special >= 0)
        {
            var escaped = (char)text[special] switch
            {
                '\t' => 't',
                '\n' => 'n',
                '\r' => 'r',
                var itself => itself,
            };
            Write(text[..special]);
            Write('\\');
            Write(escaped);
            text = text[(special + 1)..];
            special = text.IndexOfAny(MustBeEscaped);
        }

        Write(text);
        Write('"');
    }

    private void Write(char mark) => _output[_length++] = (byte)mark;

    private void Write(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_output[_length..]);
        _length += bytes.Length;
    }
}
