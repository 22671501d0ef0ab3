using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sndlib;

/// <summary>Reads an SNDlib file, native or XML, as a network or for its demands alone.</summary>
internal static class SndlibReader
{
    public static bool Recognises(InputText file) => file.StartsWith("<") || SndlibNativeReader.Recognises(file);

    public static (NetworkParts Parts, SndlibModel Model) ReadNetwork(InputText file, ReadOptions options)
    {
        var chosen = options.Model is null ? null : SndlibModelReader.Read(options.Model);
        var network = Read(file, new SndlibNetwork(), needsLinks: true, needsDemands: options.DemandsPath is null);
        if (!network.HasLinks && network.Demands.Count > 0)
            options.OnNotice?.Invoke(
                $"Warning: {file.Path} has no links. If it is a demand matrix, give it with --demands beside its network.");
        var model = chosen ?? network.ChooseModel(options.OnNotice);
        if (model.ListsPaths && (options.DemandsPath is not null || options.MoreDemandsPaths.Count > 0))
            throw file.Whole.Error($"model {model.Name} takes the paths that this file lists for its own demands, so it cannot have --demands");
        return (network.Under(model, options.OnNotice), model);
    }

    /// <summary>
    /// SNDlib publishes measured traffic as networks without links. <paramref name="site"/> gives the index of a name.
    /// </summary>
    public static List<Commodity> ReadDemands(InputText file, Func<Field, int> site, SndlibModel? model) =>
        Read(file, new SndlibNetwork(site), needsLinks: false, needsDemands: true).Demands
            .ConvertAll(demand => model?.Govern(demand) ?? demand with { RoutingUnit = null, MaxHops = null });

    private static SndlibNetwork Read(InputText file, SndlibNetwork network, bool needsLinks, bool needsDemands)
    {
        if (file.StartsWith("<"))
            SndlibXmlReader.Read(file, network, needsLinks, needsDemands);
        else
            SndlibNativeReader.Read(file, network, needsLinks, needsDemands);
        return network;
    }
}
