using System.CommandLine;
using System.Globalization;

namespace Twin.Host;

/// <summary>Options that several commands share.</summary>
internal static class CommonOptions
{
    public static Option<string> Data(bool required) => new("--data") { Description = "The folder in which the twin is stored.", HelpName = "DIR", Required = required };

    public static Option<string> Urls() => new("--urls") { Description = $"Where to listen. The default is {TwinServer.DefaultUrl}.", HelpName = "URL" };

    public static Option<string> OutputFile() => new("--out") { Description = "The CSV file to write.", HelpName = "FILE", Required = true };

    public static Option<double> Speed(double byDefault) => Within(
        new Option<double>("--speed") { Description = "How many times faster than real time the clock runs. 0 holds it.", HelpName = "N", DefaultValueFactory = _ => byDefault },
        0,
        1e9);

    /// <summary>Refuses a number outside the limits, both of which are allowed.</summary>
    public static Option<T> Within<T>(Option<T> option, double lowest, double highest)
    {
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && double.TryParse(token.Value, CultureInfo.InvariantCulture, out double value) && !(value >= lowest && value <= highest))
            {
                result.AddError($"{option.Name} must be from {lowest} to {highest}, not {token.Value}.");
            }
        });
        return option;
    }

    public static Option<DateOnly> Date(string name, string description) => Parsed(name, "DATE", description, required: true, text =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", out DateOnly date) && HalfHour.Supported.Contains(HalfHour.StartOf(date))
            ? date
            : throw new InputException($"{InputException.Quote(text)} is not a date such as 2024-03-01, in the years 1970 to 2099"));

    /// <summary>An option that is one of an enumeration's names, written in lower case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Parsed<T?>(name, string.Join('|', EnumNames.All<T>()), description, required: false, text => EnumNames.Parse<T>("value", text));

    public static Option<T> Parsed<T>(string name, string helpName, string description, bool required, Func<string, T> parse) => new(name)
    {
        Description = description,
        HelpName = helpName,
        Required = required,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            try
            {
                return parse(result.Tokens[0].Value);
            }
            catch (InputException e)
            {
                result.AddError($"{name}: {e.Message}.");
                return default;
            }
        },
    };
}
