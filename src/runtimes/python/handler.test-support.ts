import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { parseJson, writeJson } from '../../model/json'
import type { Port, PortType } from '../../model/types/port-type'
import type { Signature } from './inspection'

// Has pydantic and numpy; `npm test` makes it.
const PYTHON = join(import.meta.dir, '../../../.cache/python-tools/bin/python')

const DRIVER = `
import json, sys
from toolcrib_runner.arguments import make_binder
from toolcrib_runner.results import to_outputs
from toolcrib_runner.signature import read_signature
import handler

def bind(ports, inputs):
    args, kwargs = make_binder(handler.f, ports)(inputs)
    return repr(handler.f(*args, **kwargs))

def convert(expression, ports):
    values, files = to_outputs(eval(expression, vars(handler)), ports)
    return {"values": values, "files": {name: str(path) for name, path in files.items()}}

def attempt(step, arguments):
    try:
        return step(*arguments)
    except Exception as error:
        return f"{type(error).__name__}: {error}"

step, calls = json.load(sys.stdin)
steps = {"read": lambda: read_signature(handler.f), "bind": bind, "convert": convert}
print(json.dumps([attempt(steps[step], call) for call in calls], allow_nan=False))
`

const IMPORTS = `import enum, functools
from dataclasses import InitVar, dataclass, field
from pathlib import Path
from typing import *
`

function drive(source: string, step: string, calls: unknown[][]) {
  const future = 'from __future__ import annotations\n'
  const code = (source.includes(future) ? future : '') + IMPORTS + source.replace(future, '')
  const run = Bun.spawnSync([PYTHON, '-B', '-c', DRIVER], {
    cwd: temporaryFolder({ 'handler.py': code }),
    env: { PYTHONPATH: import.meta.dir },
    stdin: Buffer.from(writeJson([step, calls])),
  })
  if (!run.success) throw new Error(run.stderr.toString())
  return parseJson<unknown[]>(run.stdout.toString())
}

/** The signature of the function `f` in this module. */
export function signatureOf(source: string): Signature {
  const [signature] = drive(source, 'read', [[]])
  if (typeof signature === 'string') throw new Error(signature)
  return signature as Signature
}

export function portsOf(types: Record<string, PortType>): Port[] {
  return Object.entries(types).map(([name, type]) => ({ name, type, required: true }))
}

/** Calls `f` with each set of inputs. Gives the repr of what it returns, or the error. */
export function callWith(source: string, ports: Port[], ...inputs: object[]) {
  return drive(
    source,
    'bind',
    inputs.map((given) => [ports, given]),
  )
}

/** The outputs, or the error, for each Python expression as a handler's result. */
export function outputsOf(source: string, ports: Port[], ...expressions: string[]) {
  return drive(
    source,
    'convert',
    expressions.map((expression) => [expression, ports]),
  )
}
