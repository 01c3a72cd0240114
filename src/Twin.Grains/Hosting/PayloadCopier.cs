using Orleans.Serialization.Cloning;

namespace Twin.Grains;

/// <summary>A stream's serialised events are never changed, and Orleans would otherwise copy each of them a byte at a time.</summary>
[RegisterCopier]
internal sealed class PayloadCopier : IDeepCopier<ArraySegment<byte>>
{
    public ArraySegment<byte> DeepCopy(ArraySegment<byte> input, CopyContext context) => input;
}
