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
        var add = new Command("add", "Print a new API key. It is stored hashed and cannot be shown again. A running twin accepts it at once.") { name, role, data };
        add.SetAction(async (parsed, _) =>
        {
            using var database = new Database(parsed.GetRequiredValue(data));
            var holder = new KeyHolder(parsed.GetRequiredValue(name), EnumNames.Of(parsed.GetValue(role)!.Value));
            Console.WriteLine(await new KeyStore(database).AddAsync(holder, TimeProvider.System.GetUtcNow()));
        });
        return new Command("key", "Manage API keys.") { add };
    }
}
