using System.Text.Json;
using NetDesign.Presolve;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests.Model;

/// <summary>These tests find the fields by themselves, so they cover a field from the day on which it is added.</summary>
public sealed class ModelFieldTests
{
    public static TheoryData<string> Fields => [.. ModelField.All.Select(each => each.FullName)];

    /// <summary>Presolve merges its two demands.</summary>
    private static Network Repeated => new(
        [new("a"), new("b"), new("c")],
        [new Link("ab", 0, 1, [new(10, 5)]), new Link("bc", 1, 2, [new(10, 5)]), new Link("ac", 0, 2, [new(10, 9)])],
        [new("k", 0, 2, 4), new("l", 0, 2, 3)]);

    [Fact]
    public void Every_property_that_a_user_can_set_is_found_and_only_names_and_coordinates_are_labels()
    {
        Type[] records = [typeof(Site), typeof(Link), typeof(ModuleType), typeof(Commodity), typeof(Requirements)];
        var settable = records.SelectMany(record => record.GetProperties().Where(property => property.CanWrite))
            .Select(property => $"{property.DeclaringType.Name}.{property.Name}");
        Assert.Equal(
            ["Commodity.Id", "Link.Id", "ModuleType.MaxLength", "Site.Name", "Site.X", "Site.Y"],
            settable.Except(ModelField.All.Select(each => each.FullName)).Order());
    }

    [Theory]
    [MemberData(nameof(Fields))]
    public void A_field_travels_and_changes_the_fingerprint(string name)
    {
        var field = ModelField.All.Single(each => each.FullName == name);
        var (plain, changed) = (WithFailureAndTable(Repeated), WithFailureAndTable(Repeated));
        var record = Change(changed, field);
        var copy = typeof(ModelCodec).GetMethod(nameof(ModelCodec.Decode)).MakeGenericMethod(record.GetType()).Invoke(
            null, [typeof(ModelCodec).GetMethod(nameof(ModelCodec.Encode)).MakeGenericMethod(record.GetType()).Invoke(null, [record])]);
        Assert.Equal(JsonSerializer.Serialize(field.ValueIn(record)), JsonSerializer.Serialize(field.ValueIn(copy)));
        Assert.NotEqual(Fingerprint.OfFeature(plain, name), Fingerprint.OfFeature(changed, name));
    }

    [Fact]
    public void Every_field_beyond_those_of_a_plain_network_is_a_feature_once_it_is_set()
    {
        Assert.Empty(Repeated.Features);
        var unnoticed = ModelField.All.Where(field => field.FullName.Split('.')[0] is not ("Failure" or "DemandTable")).Where(field =>
        {
            var network = Repeated;
            Change(network, field);
            return Feature.Of(network).Length == 0;
        });

        // Ten fields of a link, two of a module and three of a commodity. Presolve knows these and no others. A link's length
        // and latency change nothing until a limit counts them.
        Assert.Equal(15 + 2, unnoticed.Count());
    }

    [Fact]
    public void A_feature_switches_off_the_rules_that_do_not_know_it()
    {
        Assert.Contains("repeated pairs", PresolvedNetwork.Of(Repeated).Steps);
        Assert.Empty(PresolvedNetwork.Of(Repeated.WithRequirements(new() { Budget = 99 })).Steps);
    }

    [Fact]
    public void A_record_that_gains_fields_keeps_its_bytes_until_one_is_set()
    {
        Assert.Equal(ModelCodec.Encode(new Before(2.5)), ModelCodec.Encode(new After(2.5)));
        var set = new After(2.5) { Hops = 0, Transit = true, Paths = [[1, 2], []], Note = "é", Inner = new Before(-1) };
        Assert.Equal(JsonSerializer.Serialize(set), JsonSerializer.Serialize(ModelCodec.Decode<After>(ModelCodec.Encode(set))));
        Assert.Throws<InvalidDataException>(() => ModelCodec.Decode<Before>(ModelCodec.Encode(set)));
    }

    [Fact]
    public void A_type_that_it_cannot_copy_is_refused() =>
        Assert.Throws<NotSupportedException>(() => ModelCodec.Encode(TimeSpan.FromSeconds(1)));

    private static Network WithFailureAndTable(Network network) =>
        network.WithRequirements(new() { Failures = [new("duct", [0])], MoreDemands = [new("night", [])] });

    /// <summary>Gives the field another value in the first record that has it, behind the validator's back.</summary>
    private static object Change(Network network, ModelField field)
    {
        object[] records =
        [
            network.Nodes[0], network.Links[0], network.Links[0].Modules[0], network.Commodities[0], network.Requirements,
            .. network.Requirements.Failures, .. network.Requirements.MoreDemands,
        ];
        var record = records.First(each => ModelField.Of(each.GetType()).Contains(field));
        field.Set(record, field.Type == typeof(bool) ? !(bool)field.Default : Sample(field.Type));
        return record;
    }

    private static object Sample(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum)
            return Enum.ToObject(type, 1);
        if (type.IsPrimitive || type == typeof(string))
            return Convert.ChangeType(type == typeof(string) ? 1 : 7, type, null);
        if (type.IsSealed && !type.IsArray)
        {
            var constructor = type.GetConstructors()[0];
            return constructor.Invoke([.. constructor.GetParameters().Select(parameter => Sample(parameter.ParameterType))]);
        }

        var list = Array.CreateInstance(type.GetElementType() ?? type.GenericTypeArguments[0], 1);
        list.SetValue(Sample(list.GetType().GetElementType()), 0);
        return list;
    }

    private sealed record Before(double Amount);

    private sealed record After(double Amount)
    {
        public int? Hops { get; init; }

        public bool Transit { get; init; }

        public IReadOnlyList<IReadOnlyList<int>> Paths { get; init; }

        public string Note { get; init; }

        public Before Inner { get; init; }
    }
}
