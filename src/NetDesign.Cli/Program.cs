using System.CommandLine;

return new RootCommand("Exact multicommodity network design.").Parse(args).Invoke();
