using System.CommandLine;

namespace Twin.Host;

internal static class KeyCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "Who or what will hold the key." };
        Option<Role?> role = CommonOptions.Choice<Role>("--role", "What the key may do.");
        role.Required = true;
        Option<string> data = CommonOptions.Data(required: true);
        var provider = new Option<string>("--provider") { Description = "Whose units a provider's key reaches. The default is NAME.", HelpName = "ID" };
        var add = new Command("add", "Print a new API key. It is stored hashed and cannot be shown again. A running twin accepts it at once.") { name, role, provider, data };
        add.SetAction(async (parsed, _) =>
        {
            (string holderName, Role granted) = (parsed.GetRequiredValue(name), parsed.GetValue(role)!.Value);
            var holder = new KeyHolder(holderName, EnumNames.Of(granted), granted == Role.Provider ? Node.CheckId("provider", parsed.GetValue(provider) ?? holderName)
                : parsed.GetValue(provider) is null ? null
                : throw new InputException("--provider goes only with --role provider"));
            using var database = new Database(parsed.GetRequiredValue(data));
            Console.WriteLine(await new KeyStore(database).AddAsync(holder, TimeProvider.System.GetUtcNow()));
        });
        return new Command("key", "Manage API keys.") { add };
    }
}
