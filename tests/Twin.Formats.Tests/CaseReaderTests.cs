using System.IO.Compression;
using System.Text;
using Twin.Domain;
using Twin.Tests;

namespace Twin.Formats.Tests;

public sealed class CaseReaderTests : IDisposable
{
    private const string Network = "id,kind,parent,name,rating_mw\ngsp,gsp,,\"Café, North\",12.5\nf1,feeder,gsp,F1,\n";
    private const string Readings = "node,time,mw\nf1,2024-03-13T00:00Z,1.25\nf1,2024-03-13T00:30Z,-1234.5\n";

    private readonly TempFolder folder = new();

    public CaseReaderTests() => folder.Write("network.csv", Network);

    [Theory]
    [InlineData(Readings)]
    [InlineData("\uFEFFNode , Time , MW\r\n f1 , 2024-03-13T00:00Z , 1.25 \r\n\r\n,,\r\nf1,2024-03-13T00:30Z,\"-1,234.5\"\r\n")]
    [InlineData("node;time;mw\nf1;13.03.2024 00:00;1,25\nf1;13.03.2024 00:30;-1.234,5\n")]
    [InlineData("sep=|\nnode|time|mw\nf1|13/03/2024 00:00|1.25\nf1|13/03/2024 00:30|\u22121234.5")]
    [InlineData("Feeder export\n\nmw\tnote\tnode\ttime\n-1234.5\t\tf1\t3/13/2024 12:30 AM\n1.25\t\tf1\t3/13/2024 12:00 AM\n")]
    [InlineData("node,time,mw\rf1,2024-03-13T01:00+01:00,9\rf1,2024-03-13 00:00:00,1.25\rnode,time,mw\rf1,13-Mar-24 00:30,-1234.5\rf1,2024-03-13T01:00Z,\r")]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string text)
    {
        folder.Write("readings.csv", text);
        Series read = CaseReader.Read(folder.Path).Readings["f1"].Mw;
        Assert.Equal("2024-03-13T00:00Z", read.Start.ToString());
        Assert.Equal([1.25, -1234.5], read.Values.ToArray());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void Names_survive_any_common_encoding(string encoding)
    {
        File.WriteAllBytes(folder["network.csv"], Encoding.GetEncoding(encoding).GetBytes(Network));
        Assert.Equal("Café, North", CaseReader.Read(folder.Path).Network["gsp"].Name);
    }

    [Theory]
    [InlineData("node,time,mw\nf1,2024-03-13T00:00Z,1\nf9,2024-03-13T00:00Z,1\n", "line 3: node 'f9' is not in the network")]
    [InlineData("node,time,mw\nf1,2024-03-13T00:00Z,NaN\n", "line 2: mw is 'NaN', not a finite number")]
    [InlineData("node,time,mw\nf1,2024-03-13T00:00Z,1e300\n", "line 2: mw is 1E+300, beyond the limit")]
    [InlineData("node,time,mw\n\nf1,2024-03-13T00:10Z,1\n", "line 3: time 2024-03-13T00:10:00Z is not the start of a half-hour")]
    [InlineData("node,time,power\nf1,2024-03-13T00:00Z,1\n", "line 1: the column 'mw' is missing")]
    [InlineData("node,time,mw,MW\nf1,2024-03-13T00:00Z,1,2\n", "two columns are named 'mw'")]
    [InlineData("node,time,mw\nf1,2024-03-13T00:00Z,1,5\n", "line 2: the row has 4 cells but the header has 3")]
    [InlineData("node,time,mw\nf1,01/02/2024 00:00,1\n", "--date-order")]
    [InlineData("node,time,mw\nf1,2024-03-13T00:00Z,\"1,234\"\n", "--decimal")]
    [InlineData("node,time,mw\n\"f1,2024-03-13T00:00Z,1\nf1,2024-03-13T00:30Z,1\n", "line 2: a quotation mark is never closed")]
    [InlineData("", "the file is empty")]
    public void Bad_readings_are_refused_with_the_file_the_line_and_the_cause(string text, string cause)
    {
        folder.Write("readings.csv", text);
        Assert.StartsWith(folder["readings.csv"], Refusal());
        Assert.Contains(cause, Refusal());
    }

    [Theory]
    [InlineData("network.csv", Network + "f2,feeder,nowhere,F2,\n", "line 4: node 'f2' is an orphan")]
    [InlineData("network.csv", Network + "f1,feeder,gsp,Again,\n", "line 4: node 'f1' is a duplicate")]
    [InlineData("network.csv", Network + "f2,pylon,gsp,F2,\n", "line 4: kind 'pylon'")]
    [InlineData("network.csv", Network + "f2,feeder,gsp,5\" cable,\nf3,feeder,gsp,6\" cable,\n", "line 4: a quotation mark")]
    [InlineData("network.csv", Network + "f2,feeder,gsp,\"Two\r\nlines\",\nf3,pylon,gsp,F3,\n", "line 6: kind 'pylon'")]
    [InlineData("weather.csv", "site,time,temperature_c\ns,2024-03-13T00:00Z,281\n", "line 2: temperature_c is 281")]
    [InlineData("case.json", "{\"timeZone\": \"Mars/Olympus\"}", "time zone 'Mars/Olympus' is unknown")]
    [InlineData("case.json", "{\n\"holidays\": [1", "line 2: the JSON is not valid")]
    public void Other_bad_files_are_refused_likewise(string file, string text, string cause)
    {
        folder.Write(file, text);
        Assert.Contains(cause, Refusal());
    }

    [Fact]
    public void Bad_rows_can_be_skipped_and_are_then_listed()
    {
        folder.Write("readings.csv", Readings + "f1,soon,1\n");
        var log = new ReadLog();
        Assert.Equal(2, CaseReader.Read(folder.Path, new ReadOptions { SkipBadRows = true }, log).Readings["f1"].Mw.CountKnown());
        Assert.Contains("line 4: time is 'soon'", Assert.Single(log.SkippedRows));
    }

    [Fact]
    public void A_gzip_file_that_was_cut_off_is_refused()
    {
        byte[] whole = Gzip(Encoding.UTF8.GetBytes(Readings));
        File.WriteAllBytes(folder["readings.csv.gz"], whole[..^6]);
        Assert.Contains("damaged or cut off", Refusal());
    }

    [Fact]
    public void A_gzip_file_that_expands_without_bound_is_refused()
    {
        File.WriteAllBytes(folder["readings.csv.gz"], Gzip([.. Encoding.UTF8.GetBytes(Readings), .. Enumerable.Repeat((byte)'\n', 60 << 20)]));
        Assert.Contains("expands past the limit", Refusal());
    }

    [Fact]
    public void The_real_substation_reads_whole()
    {
        Case source = CaseReader.Read(TestEnvironment.Shared("cases/stentaway"));
        Assert.Equal(93_336, source.Readings.Values.Sum(meter => meter.Mw.CountKnown()));
        Assert.Equal(2.14, source.Readings["stentaway"].Mw[HalfHour.Parse("2017-11-03T00:30Z")]);
    }

    public void Dispose() => folder.Dispose();

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private string Refusal() => Assert.ThrowsAny<InputException>(() => CaseReader.Read(folder.Path)).Message;
}
