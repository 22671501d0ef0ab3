using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace NetDesign.Cluster.Membership;

/// <summary>
/// Akka drops a message unless it is addressed to the very name that its receiver goes by, but users reach a host by many
/// names and interfaces. So the coordinator always goes by <see cref="Host"/>, and each worker dials what it was told.
/// </summary>
internal sealed class CoordinatorAlias : ITransportAdapterProvider
{
    /// <summary>A reserved name, which is never looked up.</summary>
    public const string Host = "coordinator.invalid";

    public const string TargetKey = "netdesign.coordinator-host";

    public Transport Create(Transport wrappedTransport, ExtendedActorSystem system) =>
        new Dialler(wrappedTransport, system.Settings.Config.GetString(TargetKey));

    private sealed class Dialler : Transport
    {
        private readonly Transport inner;
        private readonly string target;

        public Dialler(Transport inner, string target)
        {
            (this.inner, this.target) = (inner, target);
            (Config, System, SchemeIdentifier, MaximumPayloadBytes) = (inner.Config, inner.System, inner.SchemeIdentifier, inner.MaximumPayloadBytes);
        }

        public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => inner.Listen();

        public override bool IsResponsibleFor(Address remote) => inner.IsResponsibleFor(remote);

        public override Task<bool> Shutdown() => inner.Shutdown();

        public override async Task<AssociationHandle> Associate(Address remoteAddress) => remoteAddress.Host == Host
            ? new Handle(await inner.Associate(remoteAddress.WithHost(target)).ConfigureAwait(false), remoteAddress)
            : await inner.Associate(remoteAddress).ConfigureAwait(false);
    }

    private sealed class Handle : AssociationHandle
    {
        private readonly AssociationHandle inner;

        public Handle(AssociationHandle inner, Address alias)
            : base(inner.LocalAddress, alias)
        {
            this.inner = inner;
            ReadHandlerSource = inner.ReadHandlerSource;
        }

        public override bool Write(ByteString payload) => inner.Write(payload);

        [Obsolete("Akka calls this through the overload that takes a reason.")]
        public override void Disassociate() => inner.Disassociate();
    }
}
