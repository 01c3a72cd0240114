using System.Collections;
using System.ComponentModel.DataAnnotations;

namespace Twin.Host;

/// <summary>An http or https address without a password, or a list of them. Empty is allowed.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class WebAddressAttribute() : ValidationAttribute("{0} must be an http or https address without a password.")
{
    public override bool IsValid(object? value) => (value as IEnumerable<string> ?? [value as string ?? ""]).All(url =>
        url.Length == 0 || (Uri.TryCreate(url, UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https" && address.UserInfo.Length == 0));
}

/// <summary>A secret that can be sent in a header.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class HeaderTextAttribute() : ValidationAttribute("{0} has a space, a line break or a character that is not ASCII.")
{
    public override bool IsValid(object? value) => (value as string ?? "").All(c => c is > ' ' and <= '~');
}

/// <summary>Finds what is wrong with a section of the settings. No message quotes a value, which may be a secret.</summary>
internal static class SettingRules
{
    /// <summary>Of the object and of those within it.</summary>
    public static IEnumerable<string> Faults(object settings, string path)
    {
        List<ValidationResult> results = [];
        Validator.TryValidateObject(settings, new ValidationContext(settings), results, validateAllProperties: true);
        return results.Select(result => $"{path}: {result.ErrorMessage}").Concat(
            from property in settings.GetType().GetProperties()
            let value = property.GetValue(settings)
            from inner in (value as IList)?.Cast<object>().Select((item, i) => (Item: item, Path: $"{path}:{property.Name}:{i}")) ?? [(Item: value, Path: $"{path}:{property.Name}")]
            where inner.Item?.GetType() is { IsClass: true, Namespace: "Twin.Host" or "Twin.Grains" }
            from fault in Faults(inner.Item!, inner.Path)
            select fault);
    }

    /// <summary>The paths of the settings that the type does not have, which are most likely misspelt.</summary>
    public static IEnumerable<string> Unknown(IConfigurationSection section, Type type) => section.GetChildren().SelectMany(child =>
        (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(List<>) ? type.GenericTypeArguments[0]
            : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Dictionary<,>) ? type.GenericTypeArguments[1]
            : type.GetProperties().FirstOrDefault(property => property.Name.Equals(child.Key, StringComparison.OrdinalIgnoreCase))?.PropertyType) is { } inner ? Unknown(child, inner) : [child.Path]);
}
