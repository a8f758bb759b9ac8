using System.Runtime.CompilerServices;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>
/// A test that runs only under <c>./dev check-deployment</c>, which installs the tools that it needs.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class DeploymentFactAttribute : FactAttribute
{
    public DeploymentFactAttribute(
        [CallerFilePath] string? sourceFilePath = null,
        [CallerLineNumber] int sourceLineNumber = -1
    )
        : base(sourceFilePath, sourceLineNumber) => Explicit = true;
}

/// <inheritdoc cref="DeploymentFactAttribute"/>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class DeploymentTheoryAttribute : TheoryAttribute
{
    public DeploymentTheoryAttribute(
        [CallerFilePath] string? sourceFilePath = null,
        [CallerLineNumber] int sourceLineNumber = -1
    )
        : base(sourceFilePath, sourceLineNumber) => Explicit = true;
}
