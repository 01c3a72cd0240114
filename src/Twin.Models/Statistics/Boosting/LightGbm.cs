using System.Runtime.InteropServices;
using System.Text;

namespace Twin.Models;

/// <summary>Trains trees through LightGBM's C API, on the calling thread and repeatably.</summary>
internal static partial class LightGbm
{
    private const string Library = "lib_lightgbm";
    private const string Always = "verbosity=-1 num_threads=1 deterministic=true force_col_wise=true use_missing=false";
    private const int Float32 = 0, Plain = 0, Contributions = 3;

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

    /// <param name="model">In LightGBM's text format.</param>
    /// <param name="rows">Row by row, with no value missing.</param>
    /// <param name="explained">Gives each row's SHAP value for each feature, and then the base value, in place of their sum.</param>
    public static double[] Predict(string model, float[] rows, int width, bool explained)
    {
        int count = rows.Length / width;
        var result = new double[count * (explained ? width + 1 : 1)];
        Check(LGBM_BoosterLoadModelFromString(model, out _, out nint booster));
        try
        {
            Check(count == 0 ? 0 : LGBM_BoosterPredictForMat(booster, rows, Float32, count, width, isRowMajor: 1, explained ? Contributions : Plain, 0, -1, "num_threads=1", out _, result));
            return result;
        }
        finally
        {
            _ = LGBM_BoosterFree(booster);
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

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_BoosterLoadModelFromString(string model, out int trees, out nint booster);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_BoosterPredictForMat(
        nint booster, [In] float[] data, int type, int rows, int columns, int isRowMajor, int predictType, int firstTree, int trees, string parameters, out long length, [Out] double[] result);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterFree(nint booster);
}
