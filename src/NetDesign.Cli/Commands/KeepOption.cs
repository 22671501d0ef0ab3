using System.CommandLine;
using NetDesign.Assessment;
using NetDesign.Cli.Terminal;
using NetDesign.Formats;
using NetDesign.Formats.Text;

namespace NetDesign.Cli.Commands;

/// <summary><c>--keep</c>: the purchases of an earlier plan are part of the instance.</summary>
internal sealed class KeepOption
{
    public Option<string> Option { get; } = new("--keep")
    {
        HelpName = "RESULT.json",
        Description = "That plan's purchases are in place and free, and its setups are paid.",
    };

    /// <summary>The instance with the option's plan in place, or else with the purchases that a result <paramref name="recorded"/>.</summary>
    public Instance Apply(ParseResult parsed, Instance instance, IReadOnlyList<KeptLink> recorded)
    {
        if (parsed.GetValue(Option) is not { } path)
            return recorded.Count == 0 ? instance : With(instance, recorded, new Place("the purchases that the result keeps"));
        var (stored, place) = (ResultFile.Load(path), new Place(path));
        var purchases = place.Blame(() => KeptPlan.PurchasesOf(stored.Result));
        return With(instance.For(stored), purchases, place);
    }

    private static Instance With(Instance instance, IReadOnlyList<KeptLink> purchases, Place place)
    {
        IReadOnlyList<string> notes = [];
        var network = place.Blame(() => KeptPlan.Apply(instance.Network, purchases, out notes));
        foreach (var note in notes)
            StandardError.WriteLine($"warning: {note}");
        return instance with
        {
            Network = network,
            Settings = instance.Settings with { Kept = KeptLink.AllOf(network) },
            Notices = [.. instance.Notices, .. notes],
            Numbered = instance.Numbered is { } numbered ? new(() => KeptPlan.Apply(numbered.Value, purchases, out _)) : null,
        };
    }
}
