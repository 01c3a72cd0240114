using System.Globalization;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>The physical data of Elexon's older BMRS service: a record a line, between a header and a footer that counts them.</summary>
internal static class PhysicalDataFile
{
    public static bool Recognises(TableFile file) => file.Sample.Take(30).Any(row => row[0] == "HDR" && row[1].Equals("PHYSICAL BM DATA", StringComparison.OrdinalIgnoreCase));

    /// <summary>Several periods may follow one another, each with its header and footer.</summary>
    public static SystemData Read(TableFile file)
    {
        List<(string, UnitSegment)> segments = [];
        using RowSource rows = file.OpenRows();
        int? records = null;
        while (rows.Read())
        {
            try
            {
                switch (rows[0])
                {
                    case "HDR":
                        records = records is null ? 0 : throw new InputException("the part before this header has no footer, so it is cut off");
                        break;
                    case "FTR":
                        records = Number(rows, 1) - records is 0 or 1 or 2 ? null : throw new InputException($"the footer counts {Number(rows, 1)} records, but there are {records ?? 0}");
                        break;
                    case not "" when records is not null:
                        records++;
                        segments.AddRange(SegmentOf(rows) is { } segment ? [(Node.CheckId("unit", rows[1].ToString()), segment)] : []);
                        break;
                }
            }
            catch (InputException e) when (e is not FileException)
            {
                throw file.Fault(e.Message, rows.Line);
            }
        }

        return records is null ? SystemData.Of(segments) : throw file.Fault("there is no FTR footer, so the file is cut off");
    }

    /// <summary>Null for a kind of record that no error needs.</summary>
    private static UnitSegment? SegmentOf(RowSource row)
    {
        UnitSegment From(int first, UnitQuantity quantity, DateTimeOffset? notified = null, int sequence = 0) =>
            UnitSegment.Checked(quantity, Time(row, first), Time(row, first + 2), Number(row, first + 1), Number(row, first + 3), notified, sequence);
        return row[0] switch
        {
            "PN" => From(3, UnitQuantity.Pn),
            "MEL" => From(3, UnitQuantity.Mel),
            "MIL" => From(3, UnitQuantity.Mil),

            // The number of flags before the levels has grown over the years.
            "BOAL" or "BOALF" => From(Enumerable.Range(4, 8).FirstOrDefault(cell => row[cell].Length > 5, 4), UnitQuantity.Boa, Time(row, 3), (int)Number(row, 2)),
            _ => null,
        };
    }

    private static DateTimeOffset Time(RowSource row, int cell) => DateTimeOffset.TryParseExact(row[cell], "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
        ? time : throw new InputException($"cell {cell + 1} is {InputException.Quote(row[cell])}, not a time such as 20220319130000");

    private static double Number(RowSource row, int cell) => NumberText.TryParse(row[cell], '.', out double value) || NumberText.TryParse(row[cell], ',', out value)
        ? value : throw new InputException($"cell {cell + 1} is {InputException.Quote(row[cell])}, not a number");
}
