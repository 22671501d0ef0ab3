using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign;

/// <summary>
/// Turns parts of the model into bytes and back: numbers, text, enums, lists and records of them, any of which may be null. A
/// record is written as the fields that are not at their default, by name, so its bytes stay the same when it gains a field.
/// Labels are left out. Checkpoints hold hashes of these bytes, so the layout must not change.
/// </summary>
internal static class ModelCodec
{
    public static byte[] Encode<T>(T value)
    {
        var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(bytes))
            Write(writer, typeof(T), value);
        return bytes.ToArray();
    }

    /// <summary>A record that needs a name gets its place in its list, counted from 1.</summary>
    public static T Decode<T>(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return (T)Read(reader, typeof(T), 0)!;
    }

    public static void Write(BinaryWriter writer, Type type, object? value)
    {
        if (CanBeNull(ref type))
            writer.Write(value is not null);
        switch (value)
        {
            case null:
                break;
            case double number:
                writer.Write(number);
                break;
            case string text:
                writer.Write(text);
                break;
            case int or long or bool or Enum:
                writer.Write7BitEncodedInt64(Convert.ToInt64(value, null));
                break;
            case IReadOnlyList<double> numbers:
                writer.Write7BitEncodedInt(numbers.Count);
                writer.Write(MemoryMarshal.AsBytes((numbers as double[] ?? [.. numbers]).AsSpan()));
                break;
            case IEnumerable list:
                var (items, itemType) = (list.Cast<object?>().ToList(), ItemType(type)!);
                writer.Write7BitEncodedInt(items.Count);
                items.ForEach(item => Write(writer, itemType, item));
                break;
            default:
                WriteRecord(writer, type, value);
                break;
        }
    }

    private static void WriteRecord(BinaryWriter writer, Type type, object record)
    {
        foreach (var field in FieldsOf(type))
        {
            if (field.IsLabel || (field.ValueIn(record) is var value && field.IsDefault(value)))
                continue;
            writer.Write(field.Name);
            Write(writer, field.Type, value);
        }

        writer.Write("");
    }

    private static object? Read(BinaryReader reader, Type type, int place)
    {
        if (CanBeNull(ref type) && !reader.ReadBoolean())
            return null;
        return type == typeof(double) ? reader.ReadDouble()
            : type == typeof(string) ? reader.ReadString()
            : type.IsEnum ? Enum.ToObject(type, reader.Read7BitEncodedInt64())
            : type.IsPrimitive ? Convert.ChangeType(reader.Read7BitEncodedInt64(), type, null)
            : ItemType(type) is { } itemType ? ReadList(reader, itemType)
            : ReadRecord(reader, type, place);
    }

    private static Array ReadList(BinaryReader reader, Type itemType)
    {
        var count = reader.Read7BitEncodedInt();
        if (count < 0 || count > reader.BaseStream.Length - reader.BaseStream.Position)
            throw new InvalidDataException("A list is longer than the message that holds it.");
        var items = Array.CreateInstance(itemType, count);
        if (items is double[] numbers)
        {
            reader.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
            return numbers;
        }

        for (var place = 0; place < count; place++)
            items.SetValue(Read(reader, itemType, place), place);
        return items;
    }

    private static object ReadRecord(BinaryReader reader, Type type, int place)
    {
        var (record, next) = (RuntimeHelpers.GetUninitializedObject(type), reader.ReadString());
        foreach (var field in FieldsOf(type))
        {
            var isWritten = field.Name == next;
            field.Set(record, isWritten ? Read(reader, field.Type, place)
                : field.IsLabel && field.Type == typeof(string) ? $"{place + 1}"
                : field.Default);
            next = isWritten ? reader.ReadString() : next;
        }

        return next == "" ? record : throw new InvalidDataException($"A {type.Name} has no field {next}.");
    }

    /// <summary>A type of the framework, such as a dictionary, would be copied by its insides, which may change.</summary>
    private static ModelField[] FieldsOf(Type type) => type.Assembly != typeof(object).Assembly && type.IsSealed
        ? ModelField.Of(type)
        : throw new NotSupportedException($"The model cannot hold a {type.Name}. Use lists and sealed records.");

    /// <summary>Also replaces a nullable value type by the type that it holds.</summary>
    private static bool CanBeNull(ref Type type)
    {
        var (held, isReference) = (Nullable.GetUnderlyingType(type), !type.IsValueType);
        type = held ?? type;
        return isReference || held is not null;
    }

    private static Type? ItemType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>)
            ? type.GenericTypeArguments[0]
            : type.GetElementType();
}
