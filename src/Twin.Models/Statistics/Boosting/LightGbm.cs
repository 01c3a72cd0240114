using System.Runtime.InteropServices;
using System.Text;

namespace Twin.Models;

/// <summary>Trains trees through LightGBM's C API, on the calling thread and repeatably.</summary>
internal static partial class LightGbm
{
    private const string Library = "lib_lightgbm";
    private const string Always = "verbosity=-1 num_threads=1 deterministic=true force_col_wise=true use_missing=false";
    private const int Float32 = 0;

    /// <summary>False off x64, and on Linux without libgomp.</summary>
    public static bool IsAvailable { get; } = NativeLibrary.TryLoad(Library, typeof(LightGbm).Assembly, null, out _);

    /// <param name="rows">Row by row, with no value missing.</param>
    /// <param name="parameters">LightGBM's own, as <c>name=value</c> with spaces between.</param>
    /// <returns>The model in LightGBM's text format.</returns>
    /// <exception cref="InvalidOperationException">LightGBM refused.</exception>
    public static string Train(float[] rows, float[] labels, float[] weights, int trees, string parameters)
    {
        (nint data, nint booster) = (0, 0);
        parameters = $"{Always} {parameters}";
        try
        {
            Check(LGBM_DatasetCreateFromMat(rows, Float32, labels.Length, rows.Length / labels.Length, isRowMajor: 1, parameters, reference: 0, out data));
            Check(LGBM_DatasetSetField(data, "label", labels, labels.Length, Float32));
            Check(LGBM_DatasetSetField(data, "weight", weights, weights.Length, Float32));
            Check(LGBM_BoosterCreate(data, parameters, out booster));
            for (int tree = 0, finished = 0; tree < trees && finished == 0; tree++)
            {
                Check(LGBM_BoosterUpdateOneIter(booster, out finished));
            }

            Check(LGBM_BoosterSaveModelToString(booster, 0, -1, 0, 0, out long length, []));
            var text = new byte[length];
            Check(LGBM_BoosterSaveModelToString(booster, 0, -1, 0, length, out _, text));
            return Encoding.ASCII.GetString(text.AsSpan().TrimEnd((byte)0));
        }
        finally
        {
            _ = booster == 0 ? 0 : LGBM_BoosterFree(booster);
            _ = data == 0 ? 0 : LGBM_DatasetFree(data);
        }
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"LightGBM: {Marshal.PtrToStringUTF8(LGBM_GetLastError())}");
        }
    }

    [LibraryImport(Library)]
    private static partial nint LGBM_GetLastError();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_DatasetCreateFromMat([In] float[] data, int type, int rows, int columns, int isRowMajor, string parameters, nint reference, out nint dataset);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_DatasetSetField(nint dataset, string name, [In] float[] values, int count, int type);

    [LibraryImport(Library)]
    private static partial int LGBM_DatasetFree(nint dataset);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_BoosterCreate(nint dataset, string parameters, out nint booster);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterUpdateOneIter(nint booster, out int finished);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterSaveModelToString(nint booster, int firstTree, int trees, int importanceType, long capacity, out long length, [Out] byte[] text);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterFree(nint booster);
}
