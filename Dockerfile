# One image for `serve` and `worker`. docs/operations.md says what its container must be allowed.
# Another base needs Debian's apt, and Node 20 or later with npm.
ARG BASE=node:22-bookworm-slim
FROM ${BASE}

RUN apt-get update \
 && apt-get install -y --no-install-recommends bubblewrap ca-certificates curl git python3 python3-venv tini \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group --create-home toolcrib \
 && install -d -m 700 -o toolcrib -g toolcrib /var/lib/toolcrib /var/lib/toolcrib-files

WORKDIR /opt/toolcrib
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --no-audit --no-fund && npm cache clean --force

# The dashboard is built now, as the install is read-only to its user.
COPY . .
RUN chmod -R a+rX bin src kit examples templates skills docs *.json \
 && ln -s /opt/toolcrib/bin/toolcrib.js /usr/local/bin/toolcrib \
 && node scripts/with-bun.js src/web/build.ts \
 && chmod -R a+rX dist

USER 10001:10001
WORKDIR /home/toolcrib
ENV HOME=/home/toolcrib TOOLCRIB_HOME=/var/lib/toolcrib TOOLCRIB_LOG=json
VOLUME /var/lib/toolcrib
EXPOSE 7860
HEALTHCHECK --interval=15s --start-period=60s CMD ["curl", "-fsS", "-m", "5", "http://127.0.0.1:7860/api/health"]

# tini collects the processes that apps and tools leave behind.
ENTRYPOINT ["tini", "--", "toolcrib"]
CMD ["serve", "--team", "--host", "0.0.0.0"]
