# A team's Toolcrib on one machine. docs/operations.md says what goes in .env, and why security_opt is needed.
name: toolcrib

x-settings: &settings
  TOOLCRIB_DATABASE_URL: postgres://toolcrib:${POSTGRES_PASSWORD:?Set it in .env, from openssl rand -hex 32}@database/toolcrib
  TOOLCRIB_SECRET_KEY: ${TOOLCRIB_SECRET_KEY:?Set it in .env, from openssl rand -hex 32}
  TOOLCRIB_METRICS_TOKEN: ${TOOLCRIB_METRICS_TOKEN:?Set it in .env, from openssl rand -hex 32}
  TOOLCRIB_BLOBS: ${TOOLCRIB_BLOBS:-/var/lib/toolcrib-files}
  # A little below stop_grace_period.
  TOOLCRIB_DRAIN_SECONDS: "570"

x-toolcrib: &toolcrib
  build: .
  # Any other setting in .env reaches Toolcrib too.
  env_file: .env
  restart: unless-stopped
  stop_grace_period: 10m
  depends_on:
    database:
      condition: service_healthy
  cap_drop: [ALL]
  security_opt:
    - no-new-privileges:true
    # For bubblewrap: new namespaces, mounts inside them, and a /proc of its own.
    - seccomp=unconfined
    - apparmor=unconfined
    - systempaths=unconfined
  logging:
    driver: local

services:
  database:
    image: postgres:15-bookworm
    restart: unless-stopped
    # Each Toolcrib process opens up to 12.
    command: [postgres, -c, max_connections=200]
    shm_size: 256mb
    environment:
      POSTGRES_USER: toolcrib
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env, from openssl rand -hex 32}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, as the first start briefly runs a server on the socket alone.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, toolcrib]
      interval: 5s
      retries: 24

  server:
    <<: *toolcrib
    command: [serve, --team, --no-work, --host, 0.0.0.0]
    environment:
      <<: *settings
      TOOLCRIB_PUBLIC_URL: ${TOOLCRIB_PUBLIC_URL:?Set it in .env to the address that browsers use}
      TOOLCRIB_PROXIES: ${TOOLCRIB_PROXIES:-1}
    ports:
      # For the TLS proxy on this machine.
      - 127.0.0.1:7860:7860
    volumes:
      - home:/var/lib/toolcrib
      - files:/var/lib/toolcrib-files

  worker:
    <<: *toolcrib
    command: [worker, --metrics-port, "7861", --metrics-host, 0.0.0.0]
    environment: *settings
    deploy:
      replicas: 2
    volumes:
      # Each gets a home of its own from the image's VOLUME. It holds only caches.
      - files:/var/lib/toolcrib-files
    healthcheck:
      test: [CMD, curl, -fsS, -m, "5", "http://127.0.0.1:7861/health"]
      interval: 15s
      start_period: 60s

volumes:
  database:
  files:
  home:
