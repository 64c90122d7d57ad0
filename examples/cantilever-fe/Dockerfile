FROM docker.io/library/debian:bookworm-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends calculix-ccx jq \
 && rm -rf /var/lib/apt/lists/*
COPY . /app
