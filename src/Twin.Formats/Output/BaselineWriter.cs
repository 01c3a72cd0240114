using Twin.Domain;

namespace Twin.Formats;

/// <summary>Writes <c>unit,time,baseline_kwh</c>.</summary>
internal sealed class BaselineWriter
{
    private readonly CsvWriter csv;

    public BaselineWriter(TextWriter output)
    {
        csv = new CsvWriter(output);
        csv.Header("unit", "time", "baseline_kwh");
    }

    /// <summary>A row for each unit and half-hour, blank where its baseline is missing.</summary>
    public void Write(HalfHourRange range, IEnumerable<(FlexUnit Unit, Series Kwh)> baselines)
    {
        string[] times = [.. range.Times.Select(time => time.ToString())];
        foreach ((FlexUnit unit, Series kwh) in baselines)
        {
            for (int i = 0; i < times.Length; i++)
            {
                csv.Text(unit.Id).Text(times[i]).Number(kwh[range.Start + i]).EndRow();
            }
        }
    }
}
