using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Master;

/// <summary>Reads a master's last solution in the model's terms.</summary>
internal static class MasterReader
{
    public static Estimate ReadEstimate(this RestrictedMaster master)
    {
        var values = master.Lp.Engine.Values;
        var links = master.Links.Length;
        var (capacities, costs, modes) = (new double[links], new double[links], new (int Level, double Share)[links]);
        for (var link = 0; link < links; link++)
        {
            var stairs = master.Model.Stairs[link];
            foreach (var column in master.Links[link].Levels.Values)
            {
                var share = values[column.Index];
                capacities[link] += share * stairs.Capacity(column.Level);
                costs[link] += share * stairs.Cost(column.Level);
                if (share > modes[link].Share)
                    modes[link] = (column.Level, share);
            }
        }

        return new Estimate(master.Value, capacities, costs, Tolerances.Whole, master.Lp.SaveBasis())
        {
            Modes = master.Style.Pooled ? null : modes,
        };
    }

    public static void ReadPoint(this RestrictedMaster master, FractionalPoint point)
    {
        var values = master.Lp.Engine.Values;
        point.Clear();
        foreach (var block in master.Links.SelectMany(link => link.Blocks))
        {
            foreach (var column in block.Levels)
                point.AddLevel(block.Link, column.Level, Math.Max(0, values[column.Index]));
            foreach (var column in block.Flows.Values)
                point.AddFlow(column.Arc, column.Flow, values[column.Index] * master.Model.Amounts[column.Flow]);
        }
    }

    /// <summary>The flow columns that lack a linking inequality and violate it by more than <paramref name="tolerance"/>.</summary>
    public static List<(Block Block, FlowColumn Column)> ViolatedLinking(this RestrictedMaster master, double tolerance)
    {
        var values = master.Lp.Engine.Values;
        var violated = new List<(Block, FlowColumn)>();
        foreach (var block in master.Links.SelectMany(link => link.Blocks))
        {
            foreach (var column in block.Flows.Values)
            {
                var excess = values[column.Index];
                if (excess <= tolerance || column.LinkingRow is not null)
                    continue;
                foreach (var level in block.Levels)
                    excess -= values[level.Index] == 0 ? 0 : values[level.Index] * master.LinkedShare(block.Link, level.Level, column.Flow);
                if (excess > tolerance)
                    violated.Add((block, column));
            }
        }

        return violated;
    }
}
