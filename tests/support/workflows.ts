import { stringify } from 'yaml'
import type { JobList } from '../../src/api/schemas/jobs'
import type { ImportReply, RunView } from '../../src/api/schemas/workflows'
import type { ApiClient } from '../../src/client/api-client'
import { eventually } from './eventually'
import { pythonPackage } from './packages'

const CODE = `
import subprocess, time
from pathlib import Path

def add(x: int, y: int = 1):
    return {"x": x + y}

def slow(x: int, seconds: float):
    time.sleep(seconds)
    return {"x": x + 1}

def invert(x: int):
    return {"ratio": 1 / x}

def positive(x: int):
    return {"yes": x > 0}

def hold(seconds: str):
    Path("out/progress.jsonl").write_text('{"step": 1, "total": 2, "message": "holding"}\\n')
    killed = subprocess.run(["sleep", seconds]).returncode
    if killed == -9:
        raise ValueError("told to fail")
    return {"x": 100}

def gap():
    return {"gap": 12.5}

def square(side: float):
    return {"area": side * side}

def write(x: int, kind: str):
    path = Path(f"/tmp/table.{kind}")
    path.write_text("row\\n" * x)
    return {"table": path}

def count(table: Path):
    return {"x": len(Path(table).read_text().splitlines())}
`

const [INTEGER, TEXT] = [{ type: 'Integer' }, { type: 'String' }]
const X = { x: INTEGER }

/** `hold` runs until its `sleep` is ended: SIGTERM lets it succeed, and SIGKILL makes it fail. */
export const steps = (name = 'steps', version = '1.0.0') =>
  pythonPackage(name, CODE, {
    version,
    functions: {
      add: { inputs: { ...X, y: { ...INTEGER, required: false } }, outputs: X },
      slow: { inputs: { ...X, seconds: { type: 'Float' } }, outputs: X },
      invert: { inputs: X, outputs: { ratio: { type: 'Float' } } },
      positive: { inputs: X, outputs: { yes: { type: 'Boolean' } } },
      hold: { inputs: { seconds: TEXT }, outputs: X },
      gap: { inputs: {}, outputs: { gap: { type: 'Length', unit: 'mm' } } },
      square: { inputs: { side: { type: 'Length' } }, outputs: { area: { type: 'Area' } } },
      write: { inputs: { ...X, kind: TEXT }, outputs: { table: { type: 'File' } } },
      count: { inputs: { table: { type: 'File[csv]' } }, outputs: X },
    },
  })

/** A node of the package `steps`, as a workflow file has it. */
export const step = (name: string, wires: object = {}, constants: object = {}, more: object = {}) => ({
  function: `steps/${name}`,
  with: wires,
  constants,
  ...more,
})

export const workflowFile = (workflow: string, nodes: object, inputs: object = {}) =>
  stringify({ workflow, inputs, nodes }, { aliasDuplicateObjects: false })

export function save(api: ApiClient, slug: string, nodes: object, inputs?: object) {
  return api.post<ImportReply>('/workflow-files/import', {
    body: { yaml: workflowFile(slug, nodes, inputs) },
  })
}

export function start(api: ApiClient, slug: string, inputs: object = {}) {
  return api.post<RunView>(`/workflows/${slug}/runs`, { body: { inputs } })
}

/** Runs a workflow to its end. */
export function run(api: ApiClient, slug: string, inputs: object = {}, file_inputs?: object) {
  return api.post<RunView>(`/workflows/${slug}/runs?wait=100`, { body: { inputs, file_inputs } })
}

export const getRun = (api: ApiClient, id: string) => api.get<RunView>(`/workflow-runs/${id}`)

export function endOfRun(api: ApiClient, id: string) {
  return eventually(async () => {
    const ticked = await api.post<RunView>(`/workflow-runs/${id}/tick`)
    return ticked.completed_at ? ticked : null
  })
}

export const statusesOf = ({ node_states }: RunView) =>
  Object.fromEntries(Object.entries(node_states).map(([key, { status }]) => [key, status]))

export const jobsOf = (api: ApiClient, id: string) =>
  api.get<JobList>('/jobs', { query: { parent_id: id, limit: 500 } })
