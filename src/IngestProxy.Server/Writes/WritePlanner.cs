using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Telemetry;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>
/// Finds the plans for one attempt at a write, and decides under which of them the proxy does any work.
/// </summary>
/// <param name="shared">The services that all requests share.</param>
/// <param name="exchange">The write.</param>
/// <param name="notBefore">No look-up of this planner is older than this <see cref="Stopwatch"/> timestamp.</param>
/// <param name="usesRecentPlans">Whether a plan of the last seconds may show that there is no work.</param>
internal sealed class WritePlanner(WritePlanners shared, Exchange exchange, long notBefore, bool usesRecentPlans)
{
    private readonly Lock _lock = new();
    private readonly HashSet<Destination> _withWork = [];
    private Dictionary<Destination, WritePlan>? _remembered;
    private Dictionary<Destination, IngestException>? _denials;
    private Services? _services;

    /// <summary>
    /// See <see cref="WriteRequest.SimulatedPipelines"/>. Plans that are made with them are not remembered.
    /// </summary>
    public IReadOnlyDictionary<string, StoredPipeline>? Substitutes { get; init; }

    /// <summary>Whether heads may run under a plan that <see cref="WritePlan.IsRemembered"/>.</summary>
    public bool RunsHeadsUnderRecentPlans { get; init; }

    /// <summary>A planner for the same write that remembers nothing from before its arrival.</summary>
    public WritePlanner WithoutRecentPlans
    {
        get
        {
            lock (_lock)
            {
                return field ??= new WritePlanner(shared, exchange, notBefore, usesRecentPlans: false);
            }
        }
    }

    /// <summary>Why the caller may not read what a plan is made from. Null if no look-up was forbidden.</summary>
    public string? ForbiddenLookup { get; private set; }

    public Planner Planner => GetServices().Planner;

    /// <summary>The context of the steps that run under these plans.</summary>
    public IngestContext Context => GetServices().Context;

    private Caller Credentials => shared.Lookups.CredentialsFor(exchange.Caller);

    /// <summary>
    /// Whether the proxy works on the items with this destination. If not, they are forwarded unchanged.
    /// </summary>
    /// <param name="destination">The index and pipeline of the items.</param>
    /// <param name="givesWork">Tests whether a plan gives the proxy anything to do for the items.</param>
    /// <exception cref="ProxyException">The cluster could not be asked.</exception>
    public async ValueTask<bool> HasWorkAsync(Destination destination, Func<WritePlan, bool> givesWork)
    {
        if (usesRecentPlans && shared.Recent.Find(Credentials, destination) is { } recent)
        {
            if (recent.Warning is not null)
            {
                exchange.Warn(recent.Warning);
            }

            if (recent.Plan is null || !givesWork(recent.Plan))
            {
                return false;
            }
        }

        var remembered = RunsHeadsUnderRecentPlans ? shared.Recent.FindForHeads(Credentials, destination) : null;
        if (remembered is null && !await FreshPlanGivesWorkAsync(destination, givesWork))
        {
            return false;
        }

        // The write of a caller who may not write goes on unchanged, so that the cluster refuses it in its own words.
        var denial = await shared.Permission.FindDenialAsync(exchange.Caller, destination.Index);
        lock (_lock)
        {
            if (remembered is not null)
            {
                _remembered ??= [];
                _remembered[destination] = remembered;
            }

            if (denial is null)
            {
                _withWork.Add(destination);
            }
            else
            {
                _denials ??= [];
                _denials[destination] = denial;
            }
        }

        return denial is null;
    }

    /// <returns>
    /// The cluster's refusal, if <see cref="HasWorkAsync"/> was false because the caller may not write there.
    /// </returns>
    public IngestException? FindDenial(Destination destination)
    {
        lock (_lock)
        {
            return _denials?.GetValueOrDefault(destination);
        }
    }

    /// <summary>Whether the cluster does not accept the caller's credentials at all.</summary>
    public async ValueTask<bool> IsCallerUnknownAsync() =>
        await shared.Callers.FindAsync(exchange.Caller) == CallerStatus.Unknown;

    /// <returns>Null unless <see cref="HasWorkAsync"/> was true for this destination.</returns>
    /// <exception cref="IngestException">A pipeline or a mapping was stored in a later format.</exception>
    public async ValueTask<WritePlan?> FindPlanAsync(Destination destination)
    {
        lock (_lock)
        {
            if (!_withWork.Contains(destination))
            {
                return null;
            }

            if (_remembered?.GetValueOrDefault(destination) is { } remembered)
            {
                return remembered;
            }
        }

        return await Planner.PlanAsync(destination);
    }

    /// <summary>Whether the items with this destination have a remembered plan.</summary>
    public bool UsesRememberedPlan(Destination destination)
    {
        lock (_lock)
        {
            return _remembered?.ContainsKey(destination) == true;
        }
    }

    /// <summary>
    /// Checks a remembered plan with a fresh look-up, for an item whose outcome no marker has checked.
    /// </summary>
    /// <returns>Whether another pipeline now runs first than the remembered one, or another version of it.</returns>
    /// <exception cref="ProxyException">The cluster could not be asked.</exception>
    public async ValueTask<bool> HasPipelineChangedAsync(Destination destination)
    {
        var remembered = await FindPlanAsync(destination);
        var present = await WithoutRecentPlans.Planner.PlanAsync(destination);
        if (present.First?.Pipeline.Split == remembered?.First?.Pipeline.Split)
        {
            return false;
        }

        shared.Recent.ForgetPlansForHeads();
        return true;
    }

    /// <summary>Whether the index is a data stream with a failure store. False also if the look-up fails.</summary>
    public async ValueTask<bool> HasFailureStoreAsync(string index)
    {
        try
        {
            return Substitutes is null && await GetServices().View.HasFailureStoreAsync(index);
        }
        catch (ProxyException)
        {
            return false;
        }
    }

    private async ValueTask<bool> FreshPlanGivesWorkAsync(Destination destination, Func<WritePlan, bool> givesWork)
    {
        try
        {
            var plan = await Planner.PlanAsync(destination);
            if (Substitutes is null)
            {
                shared.Recent.Add(Credentials, destination, new RecentPlan(plan, Warning: null), notBefore);
            }

            // A failure store would keep a copy of each document that a stale plan gets refused.
            if (RunsHeadsUnderRecentPlans && plan.IsCheckedByMarker && !await HasFailureStoreAsync(destination.Index))
            {
                shared.Recent.AddForHeads(Credentials, plan, notBefore);
            }

            return givesWork(plan);
        }
        catch (LookupForbiddenException forbidden)
        {
            // The cluster itself answers a caller whom it does not know.
            if (forbidden.CallerIsUnknown)
            {
                return false;
            }

            shared.Logger.LookupForbidden(forbidden.Message);
            shared.Recent.Add(Credentials, destination, new RecentPlan(Plan: null, forbidden.Message), notBefore);
            ForbiddenLookup = forbidden.Message;
            exchange.Warn(forbidden.Message);
            return false;
        }
        catch (IngestException)
        {
            // Something was stored in a later format. Each document meets that error again, and fails alone.
            return true;
        }
    }

    // The services are created on first use, since a plain write needs none of them.
    private Services GetServices()
    {
        lock (_lock)
        {
            return _services ??= CreateServices();
        }
    }

    private Services CreateServices()
    {
        var view = new ClusterView(shared.Lookups, exchange.Caller, notBefore);
        var cluster = new WriteClusterView(view, shared.Recent, Credentials, notBefore, usesRecentPlans)
        {
            Substitutes = Substitutes,
        };
        return new Services(new Planner(cluster), shared.Contexts.Create(cluster, CancellationToken.None), view);
    }

    private readonly record struct Services(Planner Planner, IngestContext Context, ClusterView View);
}
