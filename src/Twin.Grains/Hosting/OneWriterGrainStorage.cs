using Orleans.Storage;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Makes Orleans' state writes take turns with the history's, since SQLite has one writer at a time.</summary>
internal sealed class OneWriterGrainStorage(IGrainStorage inner, Database database) : IGrainStorage
{
    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => inner.ReadStateAsync(stateName, grainId, grainState);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.WriteAloneAsync(() => inner.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.WriteAloneAsync(() => inner.ClearStateAsync(stateName, grainId, grainState));
}
