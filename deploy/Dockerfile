# From the repository's root: docker build --file deploy/Dockerfile --tag ingest-proxy:0.1.0 .
# With --build-arg VARIANT=ocr it holds Tesseract too, for the languages in --build-arg OCR_LANGUAGES="eng deu".
# With --build-arg NATIVE=false it is built some minutes sooner, and then starts more slowly.
ARG VARIANT=plain

# The compiler runs on the builder's own platform and compiles for the target, so no step needs emulation.
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG BUILDARCH
ARG TARGETARCH
ARG NATIVE=true
# The native build needs a linker for the target, so an image for another processor gets the build that carries its own .NET.
RUN if [ "$NATIVE" = true ] && [ "$TARGETARCH" = "$BUILDARCH" ]; then \
      apt-get update && apt-get install --yes --no-install-recommends clang zlib1g-dev; \
    fi
WORKDIR /source
COPY . .
# Files from NuGet's cache may be readable by their owner alone, and the image's user is not that owner.
RUN --mount=type=cache,target=/root/.nuget/packages,sharing=locked \
    if [ "$TARGETARCH" != "$BUILDARCH" ]; then NATIVE=false; fi \
    && dotnet publish src/IngestProxy --configuration Release --os linux --arch "$TARGETARCH" --self-contained \
      --disable-build-servers -p:RunAnalyzers=false -p:Native="$NATIVE" --output published \
    && chmod -R a+rX,go-w published

# No shell and no package manager. PDFium needs only glibc and libgcc, which .NET needs too; it does not load on Alpine's musl.
FROM mcr.microsoft.com/dotnet/runtime-deps:10.0-noble-chiseled AS plain

# This stage runs a package manager on the target's platform, so building it for another processor needs emulation.
FROM mcr.microsoft.com/dotnet/runtime-deps:10.0-noble AS ocr
ARG OCR_LANGUAGES=eng
RUN apt-get update \
    && apt-get install --yes --no-install-recommends tesseract-ocr \
      $(for language in $OCR_LANGUAGES; do echo "tesseract-ocr-$language" | tr _ -; done) \
    && rm -rf /var/lib/apt/lists/*

FROM ${VARIANT} AS runtime
LABEL org.opencontainers.image.title="ingest-proxy" \
      org.opencontainers.image.description="Runs Elasticsearch's attachment and xml ingest processors outside the cluster" \
      org.opencontainers.image.licenses="Apache-2.0"
WORKDIR /app
COPY --from=build /source/published /app

# The address is a variable, not an argument, so that the health check sees it too.
ENV INGESTPROXY_Urls=http://*:9200
# The debugger's socket would let a worker into the proxy's memory, and would be left in the spool after a kill.
ENV DOTNET_EnableDiagnostics=0

# The base image's "app" user, as a number: Kubernetes cannot tell from a name that it is not root.
USER 1654:1654
# The spool, and the only folder that is written to.
VOLUME /tmp
EXPOSE 9200
HEALTHCHECK --interval=10s --timeout=10s --start-period=30s CMD ["/app/ingest-proxy", "health"]

# As PID 1 the program needs no init: it handles SIGTERM, and .NET reaps every process that ends.
ENTRYPOINT ["/app/ingest-proxy"]
CMD ["serve"]
