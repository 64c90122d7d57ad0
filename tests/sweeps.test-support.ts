import type { SweepRequest, SweepRows, SweepView } from '../src/api/schemas/sweeps'
import type { ApiClient } from '../src/client/api-client'
import { pythonPackage } from './support/packages'

const CODE = `
import math, time
from pathlib import Path

calls = []

def stress(d: float, force: float, grade: str = "4.6", factor: float = 1.0):
    return {"stress": factor * force / (math.pi / 4 * d * d), "label": "=" + grade}

def bolt(bolt: dict, notes: Path):
    return {"volume": bolt["d"] * bolt["length"], "lines": len(Path(notes).read_text().splitlines())}

def invert(x: int):
    print("inverting", x)
    calls.append(x)
    return {"ratio": 1 / x, "calls": len(calls)}

def nap(x: int, seconds: float):
    time.sleep(seconds)
    return {"twice": 2 * x}

def hill(x: float, y: float):
    return {"z": 100 - (x - 7) ** 2 - (y - 3) ** 2}
`

export const STUDY = pythonPackage('study', CODE, {
  functions: {
    stress: {
      inputs: {
        d: { type: 'Length' },
        force: { type: 'Force' },
        grade: { type: 'String', required: false },
        factor: { type: 'Float', required: false },
      },
      outputs: { stress: { type: 'Stress' }, label: { type: 'String' } },
    },
    bolt: { inputs: { bolt: { type: '{d: Length, length: Length}' }, notes: { type: 'File' } } },
    nap: { resources: { timeout: 60 } },
    hill: { reuse: true },
  },
})

/** In Pa, of a round bar with `d` in mm and `force` in kN. */
export const barStress = (d: number, force: number) => (4e9 * force) / (Math.PI * d * d)

export function sweep(api: ApiClient, name: string, request: Partial<SweepRequest>, wait = 100) {
  const body = { target: { package: 'study', function: name }, ...request }
  return api.post<SweepView>('/sweeps', { query: { wait }, body })
}

export const getSweep = (api: ApiClient, id: string, wait = 0) =>
  api.get<SweepView>(`/sweeps/${id}`, { query: { wait } })

export const rowsOf = (api: ApiClient, id: string, query = {}) =>
  api.get<SweepRows>(`/sweeps/${id}/rows`, { query })

export const resultsOf = (api: ApiClient, id: string) =>
  api.get(`/sweeps/${id}/results`, { query: { format: 'json' } })
