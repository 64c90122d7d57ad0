import type { Port } from './types/port-type'
import type { Values } from './values/value'

export type Visibility = 'private' | 'internal' | 'public'

export type JsonSchema = Values

export interface Resources {
  cpu: number
  memoryMb: number
  timeoutSeconds: number
}

/** What a version needs of Python, as resolved when it was deployed. */
export interface PythonEnvironment {
  kind: 'python'
  /** The interpreter that the version was checked with, such as `3.12.1`. */
  version: string
  /** Names the set of installed packages. Null when the standard library is enough. */
  key: string | null
  /** Whether `requirements.txt` is installed. */
  requirements: boolean
  /** What the installer chose, as `name==version`. */
  dependencies: string[]
  network: boolean
}

export type Environment = PythonEnvironment

export function describeEnvironment(environment: Environment): string {
  return `Python ${environment.version}`
}

/** How jobs are kept apart: a fork of a warm parent, a fresh process started ahead, or not at all. */
export type Isolation = 'fork' | 'fresh' | 'reuse'

export type Entry =
  { kind: 'python'; handler: string; isolation: Isolation } | { kind: 'command'; argv: string[] }

export interface FunctionDefinition {
  name: string
  description: string
  entry: Entry
  inputs: Port[]
  outputs: Port[]
  /** False where the ports were only inferred, from a signature or a JSON Schema. */
  portsDeclared: boolean
  /** False where the outputs are only a hint from an annotation: a job that differs does not fail. */
  outputsEnforced: boolean
  acceptsUnknownInputs: boolean
  inputsSchema: JsonSchema
  outputsSchema: JsonSchema
  /** The author wrote `inputsSchema`, so it may hold rules that the ports cannot express. */
  inputsSchemaAuthored: boolean
  resources: Resources
  retries: number
}

/** What every format makes of a folder. Stored as JSON with each version. */
export interface PackageDefinition {
  name: string
  /** Null when the package states none, and gets build numbers. */
  version: string | null
  description: string
  author: string | null
  license: string | null
  tags: string[]
  visibility: Visibility
  environment: Environment
  functions: FunctionDefinition[]
}
