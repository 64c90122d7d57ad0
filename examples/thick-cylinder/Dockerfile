FROM docker.io/library/busybox:1.37
COPY . /app
WORKDIR /app
