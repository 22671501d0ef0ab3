using System.Text.Json;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Results;

/// <summary>A JSON value that knows its place, such as links[2].load, and names it when it is of the wrong kind.</summary>
internal readonly record struct JsonField(JsonElement Value, Place File, string Path = "")
{
    public bool IsAbsent => Value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public JsonField this[string name] => Value.ValueKind == JsonValueKind.Object
        ? new JsonField(Value.TryGetProperty(name, out var value) ? value : default, File, Path == "" ? name : $"{Path}.{name}")
        : throw Expected("an object");

    public string Text() => Value.ValueKind == JsonValueKind.String ? Value.GetString()! : throw Expected("a string");

    public string? TextOrNull() => IsAbsent ? null : Text();

    public double Number() =>
        Value.ValueKind == JsonValueKind.Number && Value.TryGetDouble(out var number) && double.IsFinite(number)
        ? number
        : throw Expected("a finite number");

    public double? NumberOrNull() => IsAbsent ? null : Number();

    /// <summary>An absent value is false.</summary>
    public bool IsTrue() =>
        Value.ValueKind == JsonValueKind.True || (IsAbsent || Value.ValueKind == JsonValueKind.False ? false : throw Expected("true or false"));

    public long Whole(long least, long most) =>
        Number() is var number && double.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw Expected("a whole number in range");

    /// <summary>The items of an array. An absent one has none.</summary>
    public List<T> List<T>(Func<JsonField, T> read)
    {
        var items = new List<T>();
        if (IsAbsent)
            return items;
        if (Value.ValueKind != JsonValueKind.Array)
            throw Expected("an array");
        foreach (var item in Value.EnumerateArray())
            items.Add(read(new JsonField(item, File, $"{Path}[{items.Count}]")));
        return items;
    }

    public InputException Expected(string kind) =>
        File.Error(
            Value.ValueKind == JsonValueKind.Undefined
                ? $"{Path} is missing"
                : $"{Path} must be {kind}, not {Names.Quote(Value.GetRawText())}");
}
