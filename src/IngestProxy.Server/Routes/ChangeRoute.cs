namespace IngestProxy.Routes;

/// <summary>A request that is streamed like any other, but may change which pipelines a write goes through.</summary>
internal sealed class ChangeRoute(PassThrough passThrough) : PassThroughRoute(passThrough)
{
    public override string Name => "Change";

    public override bool ChangesPlans => true;
}
