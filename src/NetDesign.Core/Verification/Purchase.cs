using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Verification;

/// <summary>The capacity that a link has with a list of modules, and their price. It uses the link's definition, not its levels.</summary>
internal readonly record struct Purchase(double Capacity, double Cost)
{
    /// <summary>Throws an <see cref="InputException"/> if the link does not offer these modules.</summary>
    public static Purchase Of(Link link, IEnumerable<ModuleCount> modules)
    {
        var (capacity, cost, count) = (link.ExistingCapacity, 0.0, 0L);
        foreach (var module in modules)
        {
            // Results name a module type by its capacity. Of two with the same capacity, nobody buys the dearer.
            var offer = link.Modules.Where(offer => offer.Capacity == module.Capacity).MinBy(offer => offer.Cost)
                ?? throw new InputException(Invariant($"link {Names.Quote(link.Id)} offers no module of capacity {module.Capacity}"));
            if (module.Count < 0)
                throw new InputException($"link {Names.Quote(link.Id)} has a negative number of modules");
            capacity += module.Count * offer.Capacity;
            cost += module.Count * offer.Cost;
            count += module.Count;
        }

        return count > link.MaxModules
            ? throw new InputException($"link {Names.Quote(link.Id)} has {count} modules, but its limit is {link.MaxModules}")
            : new Purchase(capacity, count > 0 ? link.SetupCost + cost : 0);
    }
}
