namespace Twin.Models;

/// <summary>Recognises time switches, such as storage heating's, that the expected shape has not caught up with.</summary>
internal static class Habits
{
    /// <summary>Whether the readings make a like jump, within an hour of the same time, on most of the days before or after.</summary>
    public static bool RecursDaily(Worksheet sheet, int at, double jump) => LikeDays(sheet, at, jump, -1) >= 3 || LikeDays(sheet, at, jump, 1) >= 3;

    private static int LikeDays(Worksheet sheet, int at, double jump, int direction)
    {
        int most = 0;
        for (int offset = -2; offset <= 2; offset++)
        {
            int days = 0;
            for (int day = 1; day <= 4; day++)
            {
                int i = at + offset + (direction * day * HalfHour.PerDay);
                days += (sheet.Unflagged(i) - sheet.Unflagged(i - 1)) / jump is > 0.65 and < 1.5 ? 1 : 0;
            }

            most = Math.Max(most, days);
        }

        return most;
    }
}
