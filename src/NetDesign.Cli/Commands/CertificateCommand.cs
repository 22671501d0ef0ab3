using System.CommandLine;
using NetDesign.Cluster.Membership;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign certificate</c>: makes the file that admits processes to a run.</summary>
internal static class CertificateCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A new file, which only you can read. Give it to 'solve' and to each 'worker' as --tls.",
        };
        var command = new Command("certificate", "Create the certificate and key that the members of a run share.") { file };
        command.SetAction(parsed => RunCertificate.Create(parsed.GetRequiredValue(file)));
        return command.WithExamples("netdesign certificate run.pem");
    }
}
