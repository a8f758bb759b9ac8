namespace IngestProxy.Requests;

/// <summary>A request's body did not arrive whole, so nothing was done with it.</summary>
internal sealed class UploadCutOffException(Exception cause) : Exception(cause.Message, cause);
