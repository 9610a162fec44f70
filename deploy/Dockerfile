# From the root of the checkout: docker build -f deploy/Dockerfile -t cleave .

FROM debian:12-slim AS build
RUN apt-get update && apt-get install -y --no-install-recommends make
WORKDIR /src
# The tools get a layer of their own, which a change to the code leaves in the cache.
COPY scripts/install-packages scripts/
RUN scripts/install-packages build deb
COPY . .
RUN make deb

FROM debian:12-slim
COPY --from=build /src/build/cleave_*.deb /tmp/
# The user's number is fixed, so that a volume stays its own from one image to the next.
# Webhooks over HTTPS need the certificates, and the health check needs curl.
RUN groupadd --gid 10001 cleave \
    && useradd --uid 10001 --gid cleave --home-dir /var/lib/cleave --shell /usr/sbin/nologin cleave \
    && install -d -o cleave -g cleave -m 700 /var/lib/cleave \
    && apt-get update \
    && apt-get install -y --no-install-recommends /tmp/cleave_*.deb ca-certificates curl \
    && rm -rf /tmp/cleave_*.deb /var/lib/apt/lists/*

USER 10001:10001
WORKDIR /var/lib/cleave
VOLUME /var/lib/cleave
# On this address the daemon starts only with CLEAVE_TOKEN_FILE or --no-auth.
ENV CLEAVE_LISTEN=0.0.0.0:8080 CLEAVE_DB=/var/lib/cleave/cleave.db
EXPOSE 8080
# A certificate names the public host and not loopback, hence --insecure.
HEALTHCHECK --interval=30s --timeout=5s CMD curl --fail --silent --insecure \
    "http${CLEAVE_TLS_CERT:+s}://127.0.0.1:${CLEAVE_LISTEN##*:}/readyz" || exit 1
ENTRYPOINT ["cleaved"]
