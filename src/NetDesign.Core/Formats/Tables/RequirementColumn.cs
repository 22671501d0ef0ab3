using NetDesign.Formats.Sheets;

namespace NetDesign.Formats.Tables;

/// <summary>A column whose heading names an unsolved requirement. It is refused at the first cell that asks for it.</summary>
internal sealed class RequirementColumn(Header header, Heading heading, UnsolvedRequirement requirement)
{
    private readonly Dictionary<(string, string), string> firstValues = [];

    /// <summary>Takes a row, and the names of its ends.</summary>
    public void Inspect(SheetRow row, (string From, string To) ends)
    {
        if (row[heading.Position] is not { IsEmpty: false, IsDash: false, Text: var value } || requirement.IsHarmless(value))
            return;
        var group = requirement.Asks == Asks.WithSeveralValuesForOnePair ? ends : ("", "");
        firstValues.TryAdd(group, value);
        if (requirement.Asks == Asks.WithAnyValue || firstValues[group] != value)
        {
            throw header.At(heading).Error(
                $"netdesign does not solve {requirement.Feature}; to go on without, add --ignore-column {heading.Quoted}");
        }
    }
}
