using System.Text;
using System.Text.RegularExpressions;
using NetDesign.Formats.Results;
using NetDesign.Formats.Sndlib;
using NetDesign.Formats.Text;
using NetDesign.Verification;
using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Formats;

/// <summary>Damaged files must end in a value or in a refusal that names the file, never in another exception.</summary>
public sealed partial class MutationTests : IDisposable
{
    private const int Rounds = 1500;

    private static readonly string[] Words =
    [
        "", "0", "-1", "-0", "0.5", "1e15", "1e308", "1e-320", "2147483648", "99999999999999999999", "NaN", "Infinity", "null", "true", "1,234",
        "(", ")", "\"", ",", ";", "#", "<", "<a>", "<a/>", "&x;", "<![CDATA[1]]>", "[", "[]", "{}", "[null]", "\\ud800", "\n", "\u001b", "é",
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Dow)]
    [InlineData(Std)]
    [InlineData(Native)]
    [InlineData(Xml)]
    public void A_damaged_instance_is_read_or_refused(string text) => Mutate(text, file => NetworkReader.Parse(file, new()));

    [Fact]
    public void A_damaged_model_is_read_or_refused() => Mutate(Samples.Model, file => SndlibModelReader.Parse(file));

    [Fact]
    public void A_damaged_table_of_links_is_read_or_refused()
    {
        var options = new ReadOptions { DemandsPath = folder.Write("demands.csv", Demands) };
        Mutate(Links, file => NetworkReader.Parse(file, options));
    }

    [Fact]
    public void A_damaged_table_of_demands_is_read_or_refused()
    {
        var links = new InputText(folder.PathOf("links.csv"), Links);
        Mutate(Demands.Replace(',', ';'), file => NetworkReader.Parse(links, new() { DemandsPath = folder.Write("demands.csv", file.Content) }));
    }

    [Fact]
    public void A_damaged_result_is_refused_or_gets_a_verdict()
    {
        var network = NetworkReader.Read(Repository.PathOf("instances/tiny.dow"));
        var cost = ResultFile.Read(ResultFileTests.Fixture).Objective.Value;
        Mutate(File.ReadAllText(ResultFileTests.Fixture), file =>
        {
            var stored = ResultReader.Read(file);
            if (ResultVerifier.Verify(network, stored) is null)
                Assert.Equal(cost, stored.Result.Objective.Value, 1e-5);
        });
    }

    private static byte[] Damage(string text, Random random)
    {
        var pieces = (random.Next(3) == 0 ? Lines() : Tokens()).Matches(text).Select(match => match.Value).ToList();
        for (var edits = random.Next(1, 4); edits > 0 && pieces.Count > 1; edits--)
        {
            var (at, other) = (random.Next(pieces.Count), pieces[random.Next(pieces.Count)]);
            pieces[at] = random.Next(5) switch { 0 => "", 1 => other, 2 => pieces[at] + other, _ => Words[random.Next(Words.Length)] };
        }

        var bytes = Encoding.UTF8.GetBytes(string.Concat(pieces));
        if (bytes.Length > 0 && random.Next(8) == 0)
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(8) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    [GeneratedRegex(@"[\w.]+|\s+|.")]
    private static partial Regex Tokens();

    [GeneratedRegex(@".*\n|.+")]
    private static partial Regex Lines();

    private void Mutate(string text, Action<InputText> read)
    {
        var refused = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var bytes = Damage(text, new Random(seed));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() => read(InputText.Decode(folder.PathOf("damaged"), bytes)));
            if (failure is not null && !(failure is InputException && failure.Message.StartsWith(folder.Root, StringComparison.Ordinal)))
                Assert.Fail($"Seed {seed} gave {failure}\nfor\n{Encoding.UTF8.GetString(bytes)}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 512 << 20);
            refused += failure is null ? 0 : 1;
        }

        // Both ends must occur, or the damage is too light or too heavy to test the reader.
        Assert.InRange(refused, Rounds / 10, Rounds - 5);
    }
}
