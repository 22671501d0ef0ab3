using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace NetDesign;

/// <summary>
/// A stored property of one of the model's records. They are found by reflection, so that a new one reaches the workers and
/// the fingerprint, and stops presolve, without being listed anywhere.
/// </summary>
internal sealed class ModelField
{
    /// <summary>
    /// Fields that have no effect on a solve. They only name or draw things, but for a module's reach, which has done its work
    /// once the network has dropped the modules that are out of it.
    /// </summary>
    private static readonly string[] Labels =
        ["Site.Name", "Site.X", "Site.Y", "Link.Id", "Link.Kept", "Commodity.Id", "Failure.Name", "DemandTable.Name", "ModuleType.MaxLength"];

    /// <summary>The records of a network: one with every field at its default, and where to find those of a network.</summary>
    private static readonly (object Blank, Func<Network, IEnumerable<object>> In)[] Records =
    [
        (new Site(""), network => network.Nodes),
        (new Link("", 0, 0, []), network => network.Links),
        (new ModuleType(0, 0), network => network.Links.SelectMany(link => link.Modules)),
        (new Commodity("", 0, 0, 0), network => network.Tables.SelectMany(table => table)),
        (new Requirements(), network => [network.Requirements]),
        (new Failure("", []), network => network.Requirements.Failures),
        (new DemandTable("", []), network => network.Requirements.MoreDemands),
    ];

    private static readonly ConcurrentDictionary<Type, ModelField[]> ByRecord = [];

    private readonly FieldInfo storage;

    private ModelField(FieldInfo storage, object blank)
    {
        // The compiler stores a property X in a field named <X>k__BackingField.
        (this.storage, Name) = (storage, storage.Name.TrimStart('<').Split('>')[0]);
        FullName = $"{storage.DeclaringType!.Name}.{Name}";
        (IsLabel, Default) = (Labels.Contains(FullName), storage.GetValue(blank));
    }

    /// <summary>The fields of all records of a network, but for the labels.</summary>
    public static IEnumerable<ModelField> All =>
        Records.SelectMany(record => Of(record.Blank.GetType())).Where(each => !each.IsLabel);

    public string Name { get; }

    /// <summary>With its record's name, such as "Link.SetupCost".</summary>
    public string FullName { get; }

    public Type Type => storage.FieldType;

    public bool IsLabel { get; }

    /// <summary>Its value where nobody has set it. That of a record which is not listed above is zero or null.</summary>
    public object? Default { get; }

    /// <summary>The fields of a record, in the order of their names.</summary>
    public static ModelField[] Of(Type record) => ByRecord.GetOrAdd(record, static type =>
    {
        var blank = Array.Find(Records, each => each.Blank.GetType() == type).Blank ?? RuntimeHelpers.GetUninitializedObject(type);
        return
        [
            .. type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Select(storage => new ModelField(storage, blank)).OrderBy(each => each.Name, StringComparer.Ordinal),
        ];
    });

    public object? ValueIn(object record) => storage.GetValue(record);

    /// <summary>Only for a record that is still being made.</summary>
    public void Set(object record, object? value) => storage.SetValue(record, value);

    public bool IsDefault(object? value) =>
        Equals(value, Default) || (value is ICollection { Count: 0 } && Default is ICollection { Count: 0 });

    /// <summary>Its value in each of a network's records of its kind.</summary>
    public IEnumerable<object?> ValuesIn(Network network) =>
        Array.Find(Records, each => each.Blank.GetType() == storage.DeclaringType).In(network).Select(ValueIn);
}
