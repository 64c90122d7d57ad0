import { afterAll, beforeAll, describe, expect } from 'bun:test'
import { type CliOptions, type CliResult, runCli, startCli } from './support/cli'
import { type Files, temporaryFolder } from './support/folders'
import { startTestServer, type TestServer } from './support/server'

export const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/

const FUNCTIONS = `
  stress:
    handler: kit:stress
    inputs: { force: { type: Force }, area: { type: Area } }
    outputs: { stress: { type: Stress } }
  echo:
    handler: kit:echo
    inputs:
      grade: { type: String, required: false }
      bolt: { type: { d: Length, p: Length }, required: false }
      forces: { type: "list[Force]", required: false }
      count: { type: Integer, required: false }
  shout:
    handler: kit:shout
    inputs: { source: { type: "File[txt]" } }
    outputs: { name: { type: String }, loud: { type: "File[txt]" } }
  broken: { handler: "kit:broken" }
  wait: { handler: "kit:wait" }
  flood: { handler: "kit:flood" }
`

const CODE = `
import os, sys, time
from pathlib import Path

def stress(force, area):
    print("dividing")
    print("careful", file=sys.stderr)
    return {"stress": force / area}

def echo(**given):
    return {"given": given}

def shout(source):
    out = Path(os.environ["MECAPY_SCRATCH"]).parent / "out"
    (out / "files" / "loud.txt").write_text(source.read_text().upper())
    (out / "artifacts" / "notes").mkdir()
    (out / "artifacts" / "notes" / "size.txt").write_text(str(source.stat().st_size))
    return {"name": source.suffix}

def broken():
    raise ValueError("the shaft \\x1b[2Jsnapped")

def wait():
    out = Path(os.environ["MECAPY_SCRATCH"]).parent / "out"
    (out / "progress.jsonl").write_text('{"step": 1, "total": 4, "message": "meshing"}\\n')
    print("waiting", flush=True)
    time.sleep(100)

def flood():
    return {"numbers": list(range(200_000))}
`

/** A package with a function for each thing that the command line must handle. */
export function kit(name: string, version = '1.0.0'): Files {
  return {
    'mecapy.yml': `version: "1"\npackage: { name: ${name}, version: ${version} }\nruntime: { kind: python }\nfunctions:${FUNCTIONS}`,
    'kit.py': CODE,
  }
}

export interface Cli {
  run(args: string[], options?: CliOptions): Promise<CliResult>
  start(args: string[], options?: CliOptions): ReturnType<typeof startCli>
  /** Runs with `--json`, expects the exit code, and gives the one value on standard output. */
  json(args: string[], code?: number, options?: CliOptions): Promise<ReturnType<typeof JSON.parse>>
}

export function cliWith(shared: CliOptions): Cli {
  const start = (args: string[], options?: CliOptions) => startCli(args, { ...shared, ...options })
  const run = (args: string[], options?: CliOptions) => runCli(args, { ...shared, ...options })
  const json = async (args: string[], code = 0, options?: CliOptions) => {
    const result = await run([...args, '--json'], options)
    expect(result.code, result.stderr).toBe(code)
    return JSON.parse(result.stdout)
  }
  return { run, start, json }
}

/** Declares the tests twice: with no server, and with one running on the home. */
export function inBothModes(declare: (cli: Cli) => void): void {
  describe('in-process', () => declare(cliWith({ home: temporaryFolder() })))
  describe('against a server', () => {
    const home = temporaryFolder()
    let server: TestServer
    beforeAll(async () => {
      server = await startTestServer({ home })
    })
    afterAll(() => server.stop())
    declare(cliWith({ home }))
  })
}
