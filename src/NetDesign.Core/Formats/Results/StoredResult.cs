namespace NetDesign.Formats.Results;

/// <summary>A result file's content: the result, the gap that it states, and how its instance was read.</summary>
internal sealed record StoredResult(SolveResult Result, double? Gap, InstanceSettings Settings);
