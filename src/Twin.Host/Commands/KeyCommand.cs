using System.CommandLine;

namespace Twin.Host;

internal static class KeyCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "Who or what holds the key." };
        Option<Role?> role = CommonOptions.Choice<Role>("--role", "What the key may do.");
        role.Required = true;
        Option<string> data = CommonOptions.Data(required: true);
        var provider = new Option<string>("--provider") { Description = "Whose units a provider's key reaches. The default is NAME.", HelpName = "ID" };
        var expires = new Option<string>("--expires") { Description = "A time, or days such as 90d. By default a new key never expires, and a rotated one lasts as long as the last.", HelpName = "WHEN" };
        var grace = new Option<double>("--grace-hours") { Description = "How long the old key still works.", HelpName = "N", DefaultValueFactory = _ => KeyRules.DefaultGraceHours };
        Command Doing(Command command, Func<ParseResult, KeyStore, DateTimeOffset, Task<string>> run)
        {
            command.Add(data);
            command.SetAction(async (parsed, _) =>
            {
                var settings = new TwinSettings(parsed.GetRequiredValue(data));
                using var database = new Database(command.Name == "add" ? settings.Engine() : settings.StoredEngine());
                string said = await run(parsed, new KeyStore(database), TimeProvider.System.GetUtcNow());
                await (command.Arguments.Count == 0 ? Task.CompletedTask : AuditTrail.RecordCommandAsync(database, $"key {command.Name} {parsed.GetValue(name)}{(command.Name == "add" ? $" as {EnumNames.Of(parsed.GetValue(role)!.Value)}" : "")}"));
                Console.WriteLine(said);
            });
            return command;
        }

        return new Command("key", "Manage API keys. A running twin follows at once.")
        {
            Doing(new Command("add", "Print a new API key. It is stored hashed and cannot be shown again.") { name, role, provider, expires }, (parsed, keys, now) =>
                keys.AddAsync(KeyRules.Holder(parsed.GetRequiredValue(name), parsed.GetValue(role)!.Value, parsed.GetValue(provider)), now, KeyRules.Expiry(parsed.GetValue(expires), now))),
            Doing(new Command("rotate", "Print a new key for the same holder.") { name, grace, expires }, async (parsed, keys, now) =>
                await keys.RotateAsync(parsed.GetRequiredValue(name), now, KeyRules.Grace(parsed.GetValue(grace)), KeyRules.Expiry(parsed.GetValue(expires), now)) ?? throw KeyRules.Unknown(parsed.GetRequiredValue(name))),
            Doing(new Command("revoke", "Stop a key from working, and close its connections.") { name }, async (parsed, keys, now) =>
                await keys.RevokeAsync(parsed.GetRequiredValue(name), now) ? "Revoked." : throw KeyRules.Unknown(parsed.GetRequiredValue(name))),
            Doing(new Command("list", "List the keys with their roles, states and expiries."), async (_, keys, now) => string.Join(
                Environment.NewLine, (await keys.AllAsync()).Select(key => $"{key.Holder.Name,-24} {key.Holder.Role,-10} {key.StateAt(now),-8} {key.Expires?.ToString("u") ?? "never expires"}").DefaultIfEmpty("There are no keys."))),
        };
    }
}
