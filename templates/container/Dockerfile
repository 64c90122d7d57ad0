# Any Linux image will do. For a solver from Debian: FROM debian:bookworm-slim, then RUN apt-get install.
FROM docker.io/library/busybox:1.37
COPY . /app
WORKDIR /app
