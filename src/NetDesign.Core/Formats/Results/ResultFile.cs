using NetDesign.Formats;
using NetDesign.Formats.Results;
using NetDesign.Formats.Text;

namespace NetDesign;

/// <summary>Reads and writes results as JSON.</summary>
public static class ResultFile
{
    /// <summary>Reads a result. Fields that this release does not know are ignored.</summary>
    /// <param name="path">The result file.</param>
    /// <exception cref="InputException">The file cannot be read, or is not a result.</exception>
    public static SolveResult Read(string path) => Load(path).Result;

    /// <summary>Writes a result in UTF-8, and leaves the stream open.</summary>
    /// <param name="result">The result.</param>
    /// <param name="stream">Where to write it.</param>
    public static void Write(SolveResult result, Stream stream) => Write(result, stream, new InstanceSettings());

    internal static StoredResult Load(string path) => ResultReader.Read(InputText.Load(path));

    internal static void Write(SolveResult result, Stream stream, InstanceSettings settings) => ResultWriter.Write(result, settings, stream);
}
