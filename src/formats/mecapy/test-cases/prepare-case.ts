import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { posix, resolve } from 'node:path'
import type { Port } from '../../../model/types/port-type'
import type { Expectation } from '../../../model/values/expectation'
import { isRecord, type Value, type Values } from '../../../model/values/value'
import type { PackageFiles } from '../../package-files'
import type { PlannedCase } from './find-test-cases'
import { ExpectationReader, isApprox } from './read-expectation'

/** A case that is ready to run, unless it has problems. */
export interface PreparedCase {
  inputs: Values
  /** Absolute paths, by port. */
  files: Record<string, string>
  outputs: Map<string, Expectation>
  /** The files of the package that file outputs must equal. */
  outputFiles: Map<string, { path: string; sha256: string }>
  expectsNothing: boolean
  loose: ExpectationReader['loose']
  problems: string[]
}

export async function prepareCase(
  { fn, testCase }: PlannedCase,
  packageFiles: PackageFiles,
): Promise<PreparedCase> {
  const reader = new ExpectationReader(testCase.tolerance)
  const { problems } = reader
  const locate = (name: string, written: Value): string | undefined => {
    const found =
      typeof written === 'string' ? packageFiles.find(written, posix.dirname(testCase.place.file)) : null
    if (found?.ok) return found.value.path
    problems.push(
      `${name}: ${found?.problems[0]?.message ?? 'A file is given as a path relative to the test file.'}`,
    )
    return undefined
  }

  const inputs: [string, Value][] = []
  const files: [string, string][] = []
  for (const [name, value] of Object.entries(testCase.inputs)) {
    if (portNamed(fn.inputs, name)?.type.kind !== 'file') inputs.push([name, value])
    else if (value !== null) {
      const path = locate(name, value)
      if (path) files.push([name, resolve(packageFiles.folder, path)])
    }
  }

  const outputs: PreparedCase['outputs'] = new Map()
  const outputFiles: PreparedCase['outputFiles'] = new Map()
  for (const [name, value] of testCase.exception ? [] : byOutput(testCase.expected, fn.outputs)) {
    const type = portNamed(fn.outputs, name)?.type
    if (type?.kind !== 'file') outputs.set(name, reader.readOutput(value, type, name))
    else {
      const path = locate(name, value)
      if (path) outputFiles.set(name, { path, sha256: await sha256Of(resolve(packageFiles.folder, path)) })
    }
  }
  return {
    inputs: Object.fromEntries(inputs),
    files: Object.fromEntries(files),
    outputs,
    outputFiles,
    expectsNothing: !testCase.exception && reader.count + outputFiles.size === 0,
    loose: reader.loose,
    problems,
  }
}

/** What is no object of outputs is the value of the single output. */
function byOutput(expected: Value | undefined, ports: Port[]): [string, Value][] {
  if (expected === undefined) return []
  const isApproximate = isApprox(expected) && !portNamed(ports, 'approx')
  if (isRecord(expected) && !isApproximate) return Object.entries(expected)
  return [[(ports.length === 1 && ports[0]?.name) || 'result', expected]]
}

function portNamed(ports: Port[], name: string): Port | undefined {
  return ports.find((port) => port.name === name)
}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256')
  for await (const chunk of createReadStream(path)) hash.update(chunk)
  return hash.digest('hex')
}
