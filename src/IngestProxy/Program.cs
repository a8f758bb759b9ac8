using System.CommandLine;

var root = new RootCommand("Runs Elasticsearch's attachment and xml ingest processors outside the cluster.");
return await root.Parse(args).InvokeAsync();
