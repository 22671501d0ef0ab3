using MessagePack;

namespace NetDesign;

/// <summary>Part of a commodity on one path, given as link indices from its origin to its destination.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Route([property: Key(0)] int Commodity, [property: Key(1)] double Amount, [property: Key(2)] int[] Links);

/// <summary>A level for every link and routes for every commodity. Only <see cref="DesignChecker"/> says what it costs.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Design([property: Key(0)] int[] Levels, [property: Key(1)] Route[] Routes);
