using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using MessagePack;

namespace NetDesign.Cluster.Wire;

/// <summary>Puts signals on Akka's wire. The identifier and the manifests must stay, or other versions cannot be told why they are refused.</summary>
internal sealed class SignalSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7400;

    public override string Manifest(object o) => o switch
    {
        Packet => "P",
        Hello => "H",
        Dismissal => "D",
        Goodbye => "G",
        _ => throw NoSignal(o),
    };

    public override byte[] ToBinary(object obj) => obj switch
    {
        Packet packet => Codec.Encode(packet),
        Hello hello => Codec.Encode(hello),
        Dismissal dismissal => Codec.Encode(dismissal),
        Goodbye goodbye => Codec.Encode(goodbye),
        _ => throw NoSignal(obj),
    };

    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            return manifest switch
            {
                "P" => Codec.Decode<Packet>(bytes),
                "H" => Codec.Decode<Hello>(bytes),
                "D" => Codec.Decode<Dismissal>(bytes),
                "G" => Codec.Decode<Goodbye>(bytes),
                _ => throw new SerializationException("The manifest names no signal."),
            };
        }
        catch (MessagePackSerializationException error)
        {
            // On this exception Akka drops the message; on any other, the connection.
            throw new SerializationException("The signal is damaged.", error);
        }
    }

    private static SerializationException NoSignal(object value) => new($"{value.GetType()} is no signal.");
}
