using System.Xml;

namespace NetDesign.Formats.Text;

/// <summary>Walks an XML file once, with DTDs and external entities off. It builds no tree, so memory follows the model.</summary>
internal sealed class XmlCursor
{
    private const int DeepestNesting = 32;

    /// <summary>XmlReader's time for one tag grows with the square of its attributes.</summary>
    private const int LongestTag = 1 << 16;

    private readonly XmlReader reader;
    private readonly string path;
    private readonly int skippedLines;

    private XmlCursor(XmlReader reader, string path, int skippedLines) => (this.reader, this.path, this.skippedLines) = (reader, path, skippedLines);

    public Place Place => new(path, ((IXmlLineInfo)reader).LineNumber + skippedLines);

    /// <summary>Calls <paramref name="read"/> on the root element, and then checks the rest of the file.</summary>
    public static T Read<T>(InputText file, string root, Func<XmlCursor, T> read)
    {
        file.RequireShortPieces('<', LongestTag, "tag or its text");

        // XML allows nothing before its declaration, but pasting often leaves a blank line there.
        var content = file.Content.TrimStart();
        var skippedLines = file.Content.AsSpan(0, file.Content.Length - content.Length).Count('\n');
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        try
        {
            using var reader = XmlReader.Create(new StringReader(content), settings);
            var cursor = new XmlCursor(reader, file.Path, skippedLines);
            reader.MoveToContent();
            if (reader.LocalName != root)
                throw cursor.Place.Error($"expected an SNDlib <{root}>, but the root element is {Names.Quote(reader.LocalName)}");
            var value = read(cursor);
            while (cursor.Advance())
                continue;
            return value;
        }
        catch (XmlException failure)
        {
            if (failure.LineNumber == 0 && file.Content.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and var start)
                throw file.At(start).Error("XML with a DTD is not read; remove the DOCTYPE", failure);
            var cause = string.Concat(failure.Message.Take(300).Where(letter => !char.IsControl(letter)));
            throw new Place(file.Path, failure.LineNumber + skippedLines).Error($"the XML is not well formed: {cause}", failure);
        }
    }

    /// <summary>Stops at each child of the current element and gives its name. What the caller does not read is skipped.</summary>
    public IEnumerable<string> Children()
    {
        if (reader.IsEmptyElement)
            yield break;
        var depth = reader.Depth;
        while (Advance() && reader.Depth > depth)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.Depth == depth + 1)
                yield return reader.LocalName;
        }
    }

    public Field Attribute(string name) => reader.GetAttribute(name)?.Trim() is { Length: > 0 } value
        ? new Field(value, Place)
        : throw Place.Error($"<{reader.LocalName}> has no {name}");

    /// <summary>The text of the current element.</summary>
    public Field Value()
    {
        var place = Place;
        if (reader.IsEmptyElement)
            return new Field("", place);
        Advance();
        var text = reader.NodeType is XmlNodeType.Element or XmlNodeType.EndElement ? "" : reader.ReadContentAsString();
        return reader.NodeType == XmlNodeType.EndElement ? new Field(text.Trim(), place) : throw Unexpected();
    }

    public InputException Unexpected() => Place.Error($"the element {Names.Quote(reader.LocalName)} is unknown here, or repeated");

    private bool Advance() =>
        reader.Read() && (reader.Depth <= DeepestNesting ? true : throw Place.Error($"elements are nested more than {DeepestNesting} deep"));
}
