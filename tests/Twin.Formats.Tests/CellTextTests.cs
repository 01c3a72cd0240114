using System.Globalization;
using CsCheck;
using Twin.Tests;

namespace Twin.Formats.Tests;

public class CellTextTests
{
    [Theory]
    [InlineData("yyyy/MM/dd HH:mm:ss")]
    [InlineData("dd/MM/yyyy HH:mm")]
    [InlineData("d.M.yy H:mm")]
    [InlineData("dd-MMM-yyyy hh:mm:ss tt")]
    [InlineData("ddMMMyyyy:HH:mm:ss")]
    [InlineData("dddd, MMMM d, yyyy h:mm tt")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'")]
    [InlineData("yyyyMMddHHmm")]
    [InlineData("yyyyMMdd'T'HHmmss'Z'")]
    public void Any_time_reads_back_from_a_spelling(string spelling) => Gen.Int[0, 30_000_000].ForAll(minutes =>
    {
        DateTime time = new DateTime(2000, 1, 1).AddMinutes(minutes);
        Assert.True(TimeText.TryParse(time.ToString(spelling, CultureInfo.InvariantCulture), DateOrder.DayFirst, out WrittenTime read));
        Assert.Equal(time, read.Clock);
    });

    [Theory]
    [InlineData("45364.52083")]
    [InlineData("1710333000")]
    [InlineData("1710333000000")]
    [InlineData("13th March 2024 at 12:30")]
    public void Counted_and_worded_times_are_read(string text)
    {
        Assert.True(TimeText.TryParse(text, order: null, out WrittenTime read));
        Assert.Equal(new DateTime(2024, 3, 13, 12, 30, 0), read.Clock);
    }

    [Fact]
    public void No_text_crashes_the_parsers() => Gen.String[Gen.Char["0123456789-/:., +TZeapmMar()"], 0, 24].ForAll(
        text =>
        {
            Assert.True(!TimeText.TryParse(text, DateOrder.MonthFirst, out WrittenTime time) || time.Clock.Year >= 1000);
            Assert.True(!NumberText.TryParse(text, ',', out double number) || double.IsFinite(number));
        },
        20_000);

    [Theory]
    [InlineData(".", ",")]
    [InlineData(",", ".")]
    [InlineData(",", "\u00a0")]
    public void Any_number_reads_back_with_grouped_thousands(string mark, string group) => Gen.Int[-999_999_999, 999_999_999].ForAll(cents =>
    {
        string text = (cents / 100m).ToString("N2", new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group });
        Assert.True(NumberText.TryParse(text, mark[0], out double read));
        Assert.Equal(cents / 100.0, read);
    });

    [Theory]
    [InlineData("1,23")]
    [InlineData("0,123")]
    [InlineData("Infinity")]
    [InlineData("--1")]
    [InlineData("1.2.3")]
    public void What_is_not_a_number_with_a_point_is_not_read(string text) => Assert.False(NumberText.TryParse(text, '.', out _));

    [Fact]
    public void Text_that_a_spreadsheet_would_run_is_written_inert()
    {
        var text = new StringWriter();
        new CsvWriter(text).Text("=1+1").Text("a,\"b\"").Number(-1.5).Number(-1e-9).Number(0.000012).Number(double.NaN).EndRow();
        Assert.Equal("'=1+1,\"a,\"\"b\"\"\",-1.5,0,0.000012,\n", text.ToString());
    }

    [Fact]
    public void A_failed_run_leaves_the_earlier_file()
    {
        using var folder = new TempFolder();
        string path = folder.Write("out.csv", "earlier");
        Assert.Throws<InvalidOperationException>(() => OutputFile.Write(path, _ => throw new InvalidOperationException()));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }
}
