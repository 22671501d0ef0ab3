using MessagePack;

namespace NetDesign.Cluster.Wire;

/// <summary>MessagePack for declared types only: no bytes from a peer ever name a type.</summary>
internal static class Codec
{
    private static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard.WithSecurity(
        MessagePackSecurity.UntrustedData);

    public static byte[] Encode<T>(T value) => MessagePackSerializer.Serialize(value, Options);

    public static T Decode<T>(ReadOnlyMemory<byte> bytes) =>
        MessagePackSerializer.Deserialize<T>(bytes, Options)
            ?? throw new MessagePackSerializationException($"The bytes hold no known {typeof(T).Name}.");
}
