using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation;

/// <summary>What the certifier needs to know of the flows on one link. Gains may be overstated, never understated.</summary>
internal interface ILinkPricer
{
    /// <summary>What the link gains with no limit on its capacity.</summary>
    double FullGain { get; }

    /// <summary>The capacity at which it gains that much.</summary>
    double WantedCapacity { get; }

    /// <summary>The work of the last load.</summary>
    double Work { get; }

    /// <summary>Collects the bids for a link. A <paramref name="costWeight"/> of 0 prices feasibility alone.</summary>
    void Load(int link, Domain domain, double[] potentials, CutPrices cuts, double costWeight);

    /// <summary>The most that the link gains with this capacity. Above 0, it is a concave function.</summary>
    double GainAt(double capacity);
}
