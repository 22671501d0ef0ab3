namespace NetDesign;

/// <summary>Input that cannot be used. The message names the cause, and the file and line where there are any.</summary>
/// <param name="message">What is wrong, in the user's terms.</param>
/// <param name="innerException">The failure behind it, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
