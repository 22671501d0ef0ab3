using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using NetDesign.Formats;

namespace NetDesign.Cluster.Membership;

/// <summary>
/// The one certificate that all members of a run present and expect. Proving that it holds the key is all that makes a
/// peer a member, so host names, authorities and the hosts' clocks play no part.
/// </summary>
internal static class RunCertificate
{
    /// <summary>Writes a new certificate and its key as PEM, readable by the owner alone. Never replaces a file.</summary>
    public static void Create(string path)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=netdesign run", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(10));
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using var file = new FileStream(path, options);
            file.Write(Encoding.ASCII.GetBytes($"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n"));
            DiskFlush.File(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot create the certificate: {error.Message}", error);
        }
    }

    public static X509Certificate2 Load(string path)
    {
        try
        {
            if (OperatingSystem.IsLinux())
                return X509Certificate2.CreateFromPemFile(path);

            // TLS on Windows and macOS cannot use a key that was read from PEM directly. Linux must not take this detour,
            // because PKCS#12 is written with 3DES, which a host in FIPS mode refuses.
            using var pem = X509Certificate2.CreateFromPemFile(path);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or CryptographicException)
        {
            throw new InputException($"{path}: cannot read a certificate and its key ('netdesign certificate' makes one): {error.Message}", error);
        }
    }

    public static bool OthersCanRead(string path) =>
        !OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) != 0;
}
