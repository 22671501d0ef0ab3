namespace NetDesign.Formats.Sheets;

/// <summary>What spreadsheets show for a formula that failed. A CSV file that was saved from one has them as text.</summary>
internal static class ErrorValues
{
    // Excel's, in English and as its German, French, Spanish, Italian, Portuguese and Dutch versions save them.
    private static readonly HashSet<string> Texts =
    [
        "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#FIELD!", "#BLOCKED!", "#CONNECT!",
        "#BUSY!", "#UNKNOWN!", "#GETTING_DATA", "#ERROR!", "#NV", "#BEZUG!", "#WERT!", "#ZAHL!", "#VALEUR!", "#NOM?", "#NOMBRE!",
        "#N/D", "#¡REF!", "#¡VALOR!", "#¡DIV/0!", "#¿NOMBRE?", "#RIF!", "#VALORE!", "#NOME?", "#VALOR!", "#N/B", "#VERW!",
        "#WAARDE!", "#NAAM?", "#DEEL/0!",
    ];

    /// <summary>Also knows LibreOffice's numbered errors, such as Err:502.</summary>
    public static bool Contains(string text) =>
        text is ['#', ..] ? Texts.Contains(text) : text is ['E', 'r', 'r', ':', '5', >= '0' and <= '9', >= '0' and <= '9'];

    public static string Fault(string text) => $"holds the error {Text.Names.Quote(text)} in place of a value";
}
