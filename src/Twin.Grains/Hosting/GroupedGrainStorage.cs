using System.Globalization;
using Orleans.Serialization;
using Orleans.Storage;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Keeps grains' state in the twin's own database, in Orleans' binary form, so that its writes share commits with the history's.</summary>
internal sealed class GroupedGrainStorage(GrainStateStore store, Serializer serializer) : IGrainStorage
{
    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        (byte[]? payload, long version) = await store.ReadAsync(stateName, grainId.Key.ToString());
        (grainState.State, grainState.RecordExists, grainState.ETag) = (payload is null ? Activator.CreateInstance<T>() : serializer.Deserialize<T>(payload), payload is not null, $"{version}");
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => WriteAsync(stateName, grainId, grainState, serializer.SerializeToArray(grainState.State));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        grainState.State = Activator.CreateInstance<T>();
        return WriteAsync(stateName, grainId, grainState, null);
    }

    /// <summary>Orleans starts a grain afresh when its state turns out to be behind the stored one.</summary>
    private async Task WriteAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState, byte[]? payload)
    {
        long version = long.Parse(grainState.ETag ?? "0", CultureInfo.InvariantCulture) + 1;
        try
        {
            await store.WriteAsync(stateName, grainId.Key.ToString(), payload, version);
            (grainState.ETag, grainState.RecordExists) = ($"{version}", payload is not null);
        }
        catch (StaleWriteException e)
        {
            throw new InconsistentStateException(e.Message, e);
        }
    }
}
