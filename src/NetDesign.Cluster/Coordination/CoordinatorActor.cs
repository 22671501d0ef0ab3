using Akka.Actor;

namespace NetDesign.Cluster.Coordination;

/// <summary>Feeds the coordinator one message at a time.</summary>
internal sealed class CoordinatorActor(Coordinator coordinator) : UntypedActor
{
    protected override void OnReceive(object message) => coordinator.Handle(message);
}
