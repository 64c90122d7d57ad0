import type { Files } from './folders'

interface ToolOptions {
  /** More fields of tool.json. */
  manifest?: object
  /** More lines of pyproject.toml. */
  project?: string
  files?: Files
}

/** `{n: 'number'}`, or `{n: {type: 'number', default: 1}}`, as tool.json lists it. */
export const ports = (byKey: Record<string, string | object>) =>
  Object.entries(byKey).map(([key, port]) => ({
    key,
    label: key,
    ...(typeof port === 'string' ? { type: port } : port),
  }))

/** A Pixie tool whose endpoints, besides /healthz and /schema, are `code`. uvicorn logs as it does by default. */
export function service(
  id: string,
  code: string,
  { manifest, project = '', files }: ToolOptions = {},
): Files {
  return {
    'tool.json': JSON.stringify({ id, name: id, inputs: [], outputs: [], ...manifest }),
    'pyproject.toml': `[project]\nname = "${id}"\nversion = "1.0.0"\ndependencies = ["fastapi", "uvicorn", "python-dotenv"]\n${project}`,
    'main.py': `import json, os, subprocess, sys, time, uuid
from pathlib import Path
import uvicorn
from fastapi import FastAPI, HTTPException, Request
from fastapi.responses import Response, StreamingResponse
from pydantic import BaseModel

HERE = Path(__file__).resolve().parent
BOOT = uuid.uuid4().hex
app = FastAPI()
app.get("/healthz")(lambda: {"ok": True})
app.get("/schema")(lambda: json.loads((HERE / "tool.json").read_text()))
${code}
uvicorn.run(app, host="127.0.0.1", port=int(sys.argv[2]))
`,
    ...files,
  }
}

const SCRIPTED = `
cancelled, streams = set(), {}

def wait_for(name):
    while not (HERE / "data" / name).exists():
        time.sleep(0.01)

@app.post("/run")
async def run(request: Request):
    from starlette.concurrency import run_in_threadpool
    body = await request.json()
    out = {"answer": 1, "boot": BOOT}
    scope = {**globals(), "body": body, "headers": request.headers, "out": out, "run_id": body["run_id"]}
    scope["folder"] = Path(body.get("_pixie", {}).get("artefacts_dir", "."))
    await run_in_threadpool(exec, body["inputs"]["code"], scope)
    return scope.get("reply", out)

@app.get("/stream")
def stream(run_id: str):
    if run_id not in streams:
        raise HTTPException(404)
    return StreamingResponse(streams.pop(run_id), media_type="text/event-stream")

@app.post("/cancel", status_code=204)
def cancel(run_id: str):
    cancelled.add(run_id)
`

/**
 * A tool that runs its input `code`, which sees `body`, `headers`, `run_id` and `folder`, and changes `out` or sets
 * `reply`. The output `boot` tells one process from another.
 */
export function scripted(
  id: string,
  { inputs = {}, outputs = {}, start = '', code = '', ...options } = {} as ToolOptions & {
    inputs?: Parameters<typeof ports>[0]
    outputs?: Parameters<typeof ports>[0]
    /** The default of the input, which the validator runs. */
    start?: string
    code?: string
  },
): Files {
  const manifest = {
    inputs: ports({ code: { type: 'code', default: start }, ...inputs }),
    outputs: ports({ answer: 'number', boot: 'text', ...outputs }),
    ...options.manifest,
  }
  return service(id, SCRIPTED + code, { ...options, manifest })
}
