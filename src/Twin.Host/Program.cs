using System.CommandLine;
using Twin.Host;

var root = new RootCommand("Twin: a live digital twin of an electricity network. With no command it runs the demo.")
{
    DemoCommand.Create(), InitCommand.Create(), DoctorCommand.Create(),
    ServeCommand.Create(),
    KeyCommand.Create(), BackupCommands.Backup(), BackupCommands.Restore(),
    ImportCommand.Create(),
    CleanCommand.Create(),
    BacktestCommand.Create(),
    BaselineCommand.Create(),
    NeedCommand.Create(), ReserveCommand.Create(),
};
DemoCommand.AddTo(root);

ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors is [var error, ..])
{
    return Fail($"{error.Message} See --help.", 2);
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) });
}
catch (Exception e) when ((e is AggregateException many ? many.GetBaseException() : e) is (InputException or StorageException) and var refusal)
{
    return Fail(refusal.Message, 1);
}
catch (OperationCanceledException)
{
    return Fail("stopped before it had finished", 130);
}

static int Fail(string message, int exitCode)
{
    Console.Error.WriteLine($"twin: {message}");
    return exitCode;
}
