"""Runs the benchmark's chain as a Prefect flow when asked: POST {x, steps, forked} gives {x}."""

# These imports exist only in the peer's own environment.
# mypy: disable-error-code="import-not-found, untyped-decorator"

import json
import os
from http.server import BaseHTTPRequestHandler, HTTPServer

from prefect import flow, task
from step import increment


@task
def in_process(x: int) -> int:
    """Prefect's default and quickest way: every step shares the flow's process."""
    return int(increment(x)["x"])


@task
def in_fork(x: int) -> int:
    """A fresh process for each step, by the cheapest means there is."""
    reader, writer = os.pipe()
    child = os.fork()
    if child == 0:
        os.write(writer, str(increment(x)["x"]).encode())
        os._exit(0)
    os.close(writer)
    with os.fdopen(reader) as answer:
        result = int(answer.read())
    os.waitpid(child, 0)
    return result


@flow
def chain(x: int, steps: int, forked: bool) -> int:
    for _ in range(steps):
        x = in_fork(x) if forked else in_process(x)
    return x


class Handler(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        asked = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        body = json.dumps({"x": chain(**asked)}).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


if __name__ == "__main__":
    server = HTTPServer(("127.0.0.1", 0), Handler)
    print(f"http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
