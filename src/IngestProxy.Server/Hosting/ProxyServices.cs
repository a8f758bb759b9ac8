using IngestProxy.Capacity;
using IngestProxy.Cluster;
using IngestProxy.Jobs;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Requests;
using IngestProxy.Routes;
using IngestProxy.Settings;
using IngestProxy.Workers.Pool;
using IngestProxy.Writes;

namespace IngestProxy.Hosting;

/// <summary>
/// Registers the parts of the server as singletons. Routes are not registered: <see cref="RouteTable"/> creates them.
/// </summary>
internal static class ProxyServices
{
    public static IServiceCollection AddProxy(
        this IServiceCollection services,
        ProxySettings settings,
        WorkerProgram worker
    ) => services.AddSettings(settings).AddCluster().AddSteps(settings, worker).AddWritePath().AddRoutes();

    private static IServiceCollection AddSettings(this IServiceCollection services, ProxySettings settings) =>
        services
            .AddSingleton(TimeProvider.System)
            .AddSingleton(settings.Upstream)
            .AddSingleton(settings.Aws)
            .AddSingleton(settings.Credentials)
            .AddSingleton(settings.Trust)
            .AddSingleton(settings.Requests)
            .AddSingleton(settings.Pipelines)
            .AddSingleton(new MemoryBudget(settings.Requests, settings.Extraction))
            .AddSingleton(settings.Shutdown)
            .AddSingleton(settings.Rules)
            .AddSingleton(new MappingTranslator(settings.Compatibility.MappingTypes));

    private static IServiceCollection AddCluster(this IServiceCollection services) =>
        services
            .AddSingleton<UpstreamNodes>()
            .AddSingleton<UpstreamHandler>()
            .AddSingleton<ClusterClient>()
            .AddSingleton<CorsHeaders>()
            .AddSingleton<NodeChecks>()
            .AddHostedService(provider => provider.GetRequiredService<NodeChecks>())
            .AddSingleton<ClusterLookups>()
            .AddSingleton<CallerCheck>()
            .AddSingleton<WritePermission>()
            .AddSingleton<RecentPlans>();

    private static IServiceCollection AddSteps(
        this IServiceCollection services,
        ProxySettings settings,
        WorkerProgram worker
    ) =>
        services
            .AddSingleton(new StepCompiler(settings.Pipelines))
            .AddSingleton(provider => new ExtractionService(
                new JobRunner(
                    worker,
                    settings.Extraction,
                    provider.GetRequiredService<ILoggerFactory>().CreateLogger(JobRunner.LogCategory),
                    limitsQueue: true
                )
            ))
            .AddSingleton(provider => new StepLimits(
                settings.Pipelines,
                provider.GetRequiredService<MemoryBudget>().Steps
            ))
            .AddSingleton<IngestContextFactory>();

    private static IServiceCollection AddWritePath(this IServiceCollection services) =>
        services
            .AddSingleton<SpoolSpace>()
            .AddSingleton<Admission>()
            .AddSingleton<BodyReader>()
            .AddSingleton<WritePlanners>()
            .AddSingleton<StoredDocuments>()
            .AddSingleton<UpdateMerger>()
            .AddSingleton<Enricher>()
            .AddSingleton<WritePath>();

    private static IServiceCollection AddRoutes(this IServiceCollection services) =>
        services
            .AddHttpForwarder()
            .AddSingleton<Drain>()
            .AddHostedService(provider => provider.GetRequiredService<Drain>())
            .AddSingleton<PassThrough>()
            .AddSingleton<RouteTable>()
            .AddSingleton<Router>();
}
