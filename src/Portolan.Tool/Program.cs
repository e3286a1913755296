using Portolan.Tool;

return await CommandLine.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);
