using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>
/// Gathers the failures of a network: its links' own risk groups, and those of a table of failures or else of an earlier
/// result. Links that share a failure's name fail together.
/// </summary>
internal sealed class Failures(NetworkParts parts, TableContext context)
{
    private readonly List<Link> links = [.. parts.Links];

    /// <summary>All failures, with those of a table if there is one.</summary>
    public List<Failure> With(Sheet? sheet)
    {
        var own = parts.Requirements.Failures;
        var all = sheet is null ? WithRecorded(own) : Merged([.. Read(sheet), .. own]);
        foreach (var same in all.Select(failure => failure.Name).GroupBy(name => SiteIndex.WholeNumber(name) ?? Spelling.Key(name))
            .Where(same => same.Count() > 1).Take(RiskGroups.MostWarnings))
        {
            context.Notice($"Warning: the failures {Names.List(same)} differ only in case or spelling, but count as separate ones. "
                + "If their links fail together, write the name in one way.");
        }

        return all;
    }

    private static List<Failure> Merged(IEnumerable<Failure> failures) =>
    [
        .. failures.GroupBy(failure => failure.Name)
            .Select(same => new Failure(same.Key, [.. same.SelectMany(failure => failure.Links).Distinct()])),
    ];

    private List<Failure> Read(Sheet sheet)
    {
        var table = new Table(sheet, TableKinds.Failures, context);
        if (table.Rows.Count == 0)
            context.Notice($"Warning: {table.Whole} lists no failures.");
        var ids = new NameIndex("link", links.Select(link => link.Id));
        var failures = RiskGroups.OfFailures(table, LinksOf, context);
        WarnOfPositions(failures, table.Whole.ToString());
        return failures;

        IEnumerable<int> LinksOf(Table.Row row)
        {
            var (cell, place) = (row.Cell("link"), row.Required("link").Place);
            if (ids.Contains(cell.Written))
                return [ids[cell.Written]];
            string[] listed = [.. NameLists.Items(cell).SelectMany(item => ids.Contains(item) ? [item] : item.Split(' '))];
            return !ids.Contains(cell.Text) && listed.Any(ids.Contains)
                ? [.. listed.Select(id => place.Blame(() => ids[id]))]
                : [place.Blame(() => ids[cell.Text])];
        }
    }

    /// <summary>A result's failures still apply, in its order, but the links' own risk groups are the newer word.</summary>
    private List<Failure> WithRecorded(IReadOnlyList<Failure> own)
    {
        var byName = own.ToDictionary(failure => failure.Name);
        var recorded = context.Options.RecordedFailures;
        var kept = NamedFailure.Resolve([.. recorded.Where(failure => !byName.ContainsKey(failure.Name))], links);
        WarnOfPositions(kept, "the result");
        var changed = recorded.Where(failure => byName.TryGetValue(failure.Name, out var group)
            && !group.Links.Select(link => links[link].Id).ToHashSet().SetEquals(failure.Links))
            .Select(failure => failure.Name).ToList();
        if (changed.Count > 0)
        {
            context.Notice($"Warning: the result has other links in the failures {Names.List(changed)} than the risk groups of these "
                + "links, which count instead. If it was made with --failures, give that again.");
        }

        var order = recorded.Select((failure, index) => (failure.Name, index)).DistinctBy(each => each.Name).ToDictionary();
        return [.. kept.Concat(own).OrderBy(failure => order.GetValueOrDefault(failure.Name, int.MaxValue))];
    }

    private void WarnOfPositions(IEnumerable<Failure> failures, string source)
    {
        var numbered = failures.SelectMany(failure => failure.Links).Distinct().Select(link => links[link])
            .Where(link => parts.NumberedLinks.Contains(link.Id)).ToList();
        if (numbered is not [var first, ..])
            return;
        context.Notice(
            $"Warning: {source} names the links {Names.List(numbered.Select(link => link.Id))}, which have no id and are taken by row "
            + $"position, from 1: {Names.Quote(first.Id)} joins {Names.Quote(parts.Nodes[first.From].Name)} and "
            + $"{Names.Quote(parts.Nodes[first.To].Name)}. If a column of the links holds these names, add --column links.id=HEADING.");
    }
}
