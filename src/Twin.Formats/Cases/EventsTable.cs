using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>events.csv</c>.</summary>
internal static class EventsTable
{
    public static bool Recognises(TableFile file) => file.HasColumns("portfolio", "start", "end", "direction");

    /// <summary>A row that repeats another is the same event. Two others of one portfolio may not overlap.</summary>
    public static List<PortfolioEvent> Read(TableFile file, Network network)
    {
        var table = Table.WithColumns(file, "portfolio", "start", "end", "direction", "price_gbp_kwh", "notice_hours");
        Column portfolio = table.Require("portfolio"), start = table.Require("start"), end = table.Require("end"), direction = table.Require("direction");
        Column price = table.Require("price_gbp_kwh"), notice = table.Require("notice_hours");
        OrderedDictionary<PortfolioEvent, long> lines = [];
        Dictionary<(string, HalfHour), long> taken = [];
        table.ForEachRow(row =>
        {
            double Number(Column column) => row.OptionalNumber(column) ?? throw new InputException($"{column.Name} is blank");
            var read = new PortfolioEvent(network.Portfolio(row.Text(portfolio)).Id, EventTerms.Checked(
                HalfHour.StartingAt(row.UtcTime(start)), HalfHour.StartingAt(row.UtcTime(end)), EnumNames.Parse<Direction>("direction", row.Text(direction)), Number(price), Number(notice)));
            if (!lines.ContainsKey(read) && read.Terms.Window.Times.Max(time => taken.GetValueOrDefault((read.Portfolio, time))) is > 0 and var other)
            {
                throw new InputException($"the event overlaps the one of '{read.Portfolio}' on line {other}");
            }

            lines.TryAdd(read, row.Line);
            read.Terms.Window.Times.ToList().ForEach(time => taken.TryAdd((read.Portfolio, time), row.Line));
        });
        return [.. lines.Keys];
    }
}
