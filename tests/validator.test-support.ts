import type { Files } from './support/folders'
import { ports, service } from './support/services'

// The standard library's server starts in a tenth of FastAPI's time, and these tests start many.
const main = (code: string) => `import json, os, signal, socket, sys, time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

def schema(): return json.load(open("tool.json"))
def run(i): return {"area": i["width"] * i["height"]}
stream = None
${code}

class Handler(BaseHTTPRequestHandler):
    def answer(self, status, body):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())
    def do_GET(self):
        path, _, run_id = self.path.partition("?run_id=")
        if path != "/stream": return self.answer(200, schema() if path == "/schema" else {"ok": True})
        if not stream: return self.answer(404, {})
        self.send_response(200)
        self.end_headers()
        for event in stream(run_id): self.wfile.write(f"data: {json.dumps(event)}\\n\\n".encode())
    def do_POST(self):
        if self.path != "/run": return self.answer(404, {})
        inputs = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["inputs"]
        try: self.answer(200, run(inputs))
        except Exception as error: self.answer(500, {"detail": repr(error)})
    def log_message(self, *_): pass

ThreadingHTTPServer(("127.0.0.1", int(sys.argv[2])), Handler).serve_forever()
`

export const SIDES = { width: { type: 'number', default: 2 }, height: { type: 'number', default: 3 } }

/** A tool that multiplies two sides. `code` may define `run`, `schema` and `stream` anew. */
export function areaTool(id: string, { code = '', manifest = {}, files = {} } = {}): Files {
  return service(id, '', {
    manifest: { inputs: ports(SIDES), outputs: ports({ area: 'number' }), ...manifest },
    files: { 'main.py': main(code), ...files },
  })
}

export function fixture(name: string, width: number, area: unknown, more = {}): Files {
  const written = { name, inputs: { width }, expected_outputs: { area }, ...more }
  return { [`reference/fixture_${name}.json`]: JSON.stringify(written) }
}
