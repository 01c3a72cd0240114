using System.IO.Compression;
using Parquet.Serialization;
using Twin.Domain;
using Twin.Tests;

namespace Twin.Formats.Tests;

public sealed class MeasurementFileTests : IDisposable
{
    private const double None = double.NaN;

    private readonly TempFolder folder = new();
    private readonly ReadLog log = new();

    [Theory]
    [InlineData("time,mw\n2024-03-13T10:00Z,1.5\n2024-03-13T10:30Z,2.5")]
    [InlineData("2024-03-13 10:30,2.5\n2024-03-13 10:00,1.5\n2024-03-13 10:00,1.5")]
    [InlineData("Rose Hill\nExported,2025-01-01\n\nTimestamp,Demand (kW),Temperature\n13/03/2024 10:00,\"1,500.0\",7\n13/03/2024 10:30,\"2,500.0\",8\nTotal,4000,")]
    [InlineData("Date;Time;Load\n;;kW\n13.03.2024;10:00;1500\n13.03.2024;10:30;2500")]
    [InlineData("Settlement Date\tSettlement Period\tkWh\n13-MAR-24\t21\t750\n13-MAR-24\t22\t1250")]
    [InlineData("period_end,mw\n2024-03-13T10:30Z,1.5\n2024-03-13T11:00Z,2.5")]
    [InlineData(",local_time,time_utc,value\n0,2024-03-13 11:00,2024-03-13 10:00,1.5 MW\n1,2024-03-13 11:30,2024-03-13 10:30,2500 kW")]
    [InlineData("site,time,unit,value\nA,2024-03-13T10:00Z,MW,1.5\nA,2024-03-13T10:00Z,kV,11\nA,2024-03-13T10:30Z,MW,2.5")]
    [InlineData("time,transformer,mw\n2024-03-13T10:00Z,T1,1\n2024-03-13T10:00Z,T2,0.5\n2024-03-13T10:30Z,T1,1\n2024-03-13T10:30Z,T2,1.5")]
    [InlineData("epoch,mw\n1710324000,1.5\n1710325800,2.5")]
    [InlineData("mpan,date,period,quantity,kwh,flag\n1900000000001,2024-03-13,21,AE,750,A\n1900000000001,2024-03-13,21,AE,9,E\n1900000000001,2024-03-13,21,AI,5,A\n"
        + "1900000000001,2024-03-13,22,AE,9,E\n1900000000001,2024-03-13,22,AE,1250,A")]
    public void Every_layout_gives_the_same_two_half_hours(string text) => AssertSeries("2024-03-13T10:00Z", [1.5, 2.5], Read(text));

    [Theory]
    [InlineData("2024-03-31", "00:00 00:30 02:00 02:30 03:00 03:30", "2024-03-31T00:00Z")]
    [InlineData("2024-10-27", "00:00 00:30 01:00 01:30 01:00 01:30 02:00 02:30 03:00 03:30", "2024-10-26T23:00Z")]
    [InlineData("2024-03-31", "00:00 00:30 01:00 01:30 02:00 02:30 03:00 03:30", "2024-03-31T00:00Z")]
    public void Local_time_is_known_by_its_clock_changes_in_either_order(string date, string clocks, string firstUtc)
    {
        string[] rows = [.. clocks.Split(' ').Select((clock, i) => $"{date} {clock},{i + 1}")];
        double[] expected = [.. Enumerable.Range(1, rows.Length).Select(i => (double)i)];

        AssertSeries(firstUtc, expected, Read($"time,mw\n{string.Join('\n', rows)}"));
        AssertSeries(firstUtc, expected, Read($"time,mw\n{string.Join('\n', rows.Reverse())}"));
    }

    [Theory]
    [InlineData("2024-03-31", 46, "2024-03-31T00:00Z")]
    [InlineData("2024-07-01", 48, "2024-06-30T23:00Z")]
    [InlineData("2024-10-27", 50, "2024-10-26T23:00Z")]
    public void A_row_of_settlement_periods_has_46_to_50(string date, int periods, string firstUtc)
    {
        IEnumerable<int> columns = Enumerable.Range(1, 50);
        Series read = Read($"Site,Date,{string.Join(',', columns.Select(n => $"HH{n}"))}\nA,{date},{string.Join(',', columns.Select(n => n <= periods ? n : 0))}");
        AssertSeries(firstUtc, [.. columns.Take(periods).Select(n => (double)n)], read);
    }

    [Fact]
    public void Forty_eight_columns_named_for_their_ends_start_at_midnight()
    {
        IEnumerable<int> columns = Enumerable.Range(1, 48);
        Series read = Read($"date,{string.Join(',', columns.Select(n => $"{n / 2 % 24:00}:{n % 2 * 30:00}"))}\n2024-01-13,{string.Join(',', columns)}");
        AssertSeries("2024-01-13T00:00Z", [.. columns.Select(n => (double)n)], read);
    }

    [Theory]
    [InlineData("Bad Input,Good")]
    [InlineData("I/O Timeout,Good")]
    [InlineData("[-11059] No Good Data For Calculation,")]
    [InlineData("#DIV/0!,")]
    [InlineData("0,Bad")]
    public void Bad_quality_is_missing_and_never_zero(string cells) =>
        AssertSeries("2024-03-13T10:00Z", [None, 2, None, 4], Read($"time,mw,quality\n2024-03-13T10:00Z,{cells}\n2024-03-13T10:30Z,2,Good\n2024-03-13T11:00Z,{cells}\n2024-03-13T11:30Z,4,Good"));

    [Fact]
    public void Amps_and_volts_give_power_at_the_power_factor() =>
        Assert.Equal(Math.Sqrt(3) * 11 * 0.1 * 0.9, Read("time,Current Inst,Volts\n2024-03-13T10:00Z,100,11000", new ReadOptions { PowerFactor = 0.9 }).Values[0], 1e-12);

    [Theory]
    [InlineData("time,amps\n2024-03-13T10:00Z,100", "--kv")]
    [InlineData("time,North,South\n2024-03-13T10:00Z,1,2", "--series")]
    [InlineData("time,mw\n01/02/2024 10:00,1\n01/02/2024 10:30,1", "--date-order")]
    [InlineData("time,unit,value\n2024-03-13T10:00Z,hp,1", "line 2: unit is 'hp'")]
    [InlineData("time,mw\n2024-03-13T10:00Z,1\n2024-03-13T10:30Z,1\n2024-03-13T11:00Z,about 2", "line 4: mw is 'about 2'")]
    [InlineData("time,mw\nsoon,1\n2024-03-13T10:30Z,1\n2024-03-13T11:00Z,2", "line 2: time is 'soon'")]
    [InlineData("time,mw\n2024-03-13T10:00Z,1\n2024-03-13 10:30,1", "line 3: some times have an offset")]
    [InlineData("date,mw\n2024-03-13,1\n2024-03-14,2\n2024-03-15,2", "24 hours apart")]
    [InlineData("date,period,mw\n2024-03-13,49,1", "has 48 settlement periods")]
    [InlineData("name,mw\nx,1", "no column has dates")]
    [InlineData("PK\u0003\u0004 and no more", "not an Excel workbook")]
    [InlineData("PAR1 and no more", "not Parquet")]
    public void What_is_ambiguous_or_wrong_is_refused_with_its_cause_or_its_option(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<InputException>(() => Read(text)).Message);

    [Fact]
    public void Options_override_what_would_be_assumed()
    {
        var options = ReadOptions.From(ReadOptions.ForMeasurements, option => new Dictionary<string, string>
        {
            ["series"] = "north+south",
            ["unit"] = "kW",
            ["stamp"] = "end",
            ["time-zone"] = "Europe/London",
            ["polarity"] = "reversed",
        }.GetValueOrDefault(option.Name));

        AssertSeries("2024-07-01T08:30Z", [-3, -7], Read("time,North,South,West\n2024-07-01 10:00,1000,2000,9\n2024-07-01 10:30,3000,4000,9", options));
    }

    [Fact]
    public async Task Parquet_reads_like_text()
    {
        DateTime start = new(2024, 3, 13, 10, 0, 0, DateTimeKind.Utc);
        await ParquetSerializer.SerializeAsync<ParquetRow>([new() { Time = start, Mw = 1.5 }, new() { Time = start.AddMinutes(30) }, new() { Time = start.AddHours(1), Mw = 2.5 }], folder["a.parquet"]);
        AssertSeries("2024-03-13T10:00Z", [1.5, None, 2.5], ReadFile(folder["a.parquet"]));
    }

    [Fact]
    public void A_workbook_reads_like_text()
    {
        WriteWorkbook("""
            <row r="1"><c r="A1" t="inlineStr"><is><t>Rose Hill</t></is></c></row>
            <row r="3"><c r="A3" t="inlineStr"><is><t>Time</t></is></c><c r="B3" t="inlineStr"><is><t>MW</t></is></c></row>
            <row r="4"><c r="A4" s="1"><v>45364.4166666666</v></c><c r="B4"><v>1.234</v></c></row>
            <row r="5"><c r="A5" s="1"><v>45364.4375</v></c><c r="B5" t="e"><v>#N/A</v></c></row>
            <row r="6"><c r="A6" s="1"><v>45364.4583333334</v></c><c r="B6"><v>2.5</v></c></row>
            """);
        AssertSeries("2024-03-13T10:00Z", [1.234, None, 2.5], ReadFile(folder["a.xlsx"]));
    }

    [Fact]
    public void A_workbook_that_expands_without_bound_is_refused()
    {
        WriteWorkbook(new string(' ', 80 << 20));
        Assert.Contains("expands past the limit", Assert.ThrowsAny<InputException>(() => ReadFile(folder["a.xlsx"])).Message);
    }

    [Theory]
    [InlineData("aberaeron-primary-transformer-flows.csv", "2026-01-14T00:00Z", 336, 2.370)]
    [InlineData("abington-primary-transformer-flows.csv", "2026-01-14T00:00Z", 336, 4.711 * 0.98)]
    [InlineData("cardiff-north-33kv-transformer-flows.csv.gz", "2022-03-31T00:00Z", 17_568, 21.874)]
    [InlineData("filton-dc-primary-transformer-flows.csv", "2026-01-15T00:00Z", 336, 6.592)]
    public void Real_transformer_flows_need_no_option(string file, string start, int length, double meanMw)
    {
        Series read = ReadFile(TestEnvironment.Shared($"files/scada/{file}"));
        Assert.Equal((start, length), (read.Start.ToString(), read.CountKnown()));
        Assert.Equal(meanMw, read.Values.ToArray().Average(), 0.001);
    }

    public void Dispose() => folder.Dispose();

    private static void AssertSeries(string start, double[] values, Series read)
    {
        Assert.Equal(start, read.Start.ToString());
        Assert.Equal(values, read.Values.ToArray());
    }

    private Series Read(string text, ReadOptions? options = null) => ReadFile(folder.Write("a.csv", text), options);

    private Series ReadFile(string path, ReadOptions? options = null)
    {
        var file = new TableFile(path, options ?? new ReadOptions(), log);
        return SeriesPower.Of(file, SeriesChoice.One(new MeasurementFile(file))).Mw;
    }

    private void WriteWorkbook(string rows)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", Related = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using ZipArchive zip = ZipFile.Open(folder["a.xlsx"], ZipArchiveMode.Create);
        foreach ((string name, string xml) in new[]
        {
            ("xl/workbook.xml", $"""<workbook xmlns="{Main}" xmlns:r="{Related}"><sheets><sheet name="Data" sheetId="1" r:id="a"/></sheets></workbook>"""),
            ("xl/_rels/workbook.xml.rels", $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Type="{Related}/worksheet" Target="worksheets/sheet1.xml"/><Relationship Id="b" Type="{Related}/styles" Target="styles.xml"/></Relationships>"""),
            ("xl/styles.xml", $"""<styleSheet xmlns="{Main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22" applyNumberFormat="1"/></cellXfs></styleSheet>"""),
            ("xl/worksheets/sheet1.xml", $"""<worksheet xmlns="{Main}"><sheetData>{rows}</sheetData></worksheet>"""),
        })
        {
            using var entry = new StreamWriter(zip.CreateEntry(name, CompressionLevel.SmallestSize).Open());
            entry.Write(xml);
        }
    }

    public sealed class ParquetRow
    {
        public string Site { get; set; } = "Rose Hill";

        public DateTime Time { get; set; }

        public double? Mw { get; set; }
    }
}
