import type { AppDefinition, AppEnvironment } from './environments/app'
import type { ContainerEnvironment } from './environments/container'
import type { PythonEnvironment } from './environments/python'
import type { ServiceEntry, ServiceEnvironment } from './environments/service'
import type { Port } from './types/port-type'
import type { Values } from './values/value'

export type Visibility = 'private' | 'internal' | 'public'

export type JsonSchema = Values

export interface Resources {
  cpu: number
  memoryMb: number
  timeoutSeconds: number
}

export type Environment = PythonEnvironment | ServiceEnvironment | ContainerEnvironment | AppEnvironment

/** How jobs are kept apart: a fork of a warm parent, a fresh process started ahead, or not at all. */
export type Isolation = 'fork' | 'fresh' | 'reuse'

export type Entry =
  | { kind: 'python'; handler: string; isolation: Isolation }
  | { kind: 'command'; argv: string[] }
  | ServiceEntry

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
  /** A job may reuse the result of an earlier one that was given the same. */
  cache?: boolean
  /** Its package's jobs never overlap. */
  oneAtATime?: boolean
  /** How the form and the result are arranged. Side by side when left out. */
  layout?: 'split' | 'chat'
}

export interface SecretSpec {
  key: string
  description: string
  required: boolean
}

/** What every format makes of a folder. Stored as JSON with each version. */
export interface PackageDefinition {
  name: string
  /** The name in this version's manifest, when the package has been renamed since. */
  writtenName?: string
  /** Null when the package states none, and gets build numbers. */
  version: string | null
  description: string
  author: string | null
  license: string | null
  tags: string[]
  visibility: Visibility
  /** A name for people, where the format has one besides the package's name. */
  title?: string
  icon?: string
  /** A `/` nests categories. */
  category?: string
  /** The manifest asks for the package to be hidden. */
  archived?: boolean
  /** How many jobs the manifest asks the history to keep. */
  retainedJobs?: number
  secrets: SecretSpec[]
  /** Dependency groups that are installed only when the package's settings name them. */
  optionalGroups?: string[]
  /** Lasting data and a lasting HOME are given only to packages that ask for them. */
  keepsData?: boolean
  environment: Environment
  functions: FunctionDefinition[]
  app?: AppDefinition
}
