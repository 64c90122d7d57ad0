import type { JsonSchema, PackageDefinition, Resources, SecretSpec } from '../../../model/definition'
import type { ImageSource } from '../../../runtimes/container/image-maker'
import type { PythonRequest } from '../../../runtimes/python/toolchain'
import type { Place } from '../findings'
import type { DeclaredPort } from '../signature/match-signature'

export type RuntimeSpec = { place: Place } & (
  | ({ kind: 'python' } & PythonRequest)
  | (ImageSource & { network: boolean })
)

export type Side = 'inputs' | 'outputs'

/** What the manifest says of a function's ports. Null is a block that is not there. */
export interface DeclaredPorts {
  inputs: DeclaredPort[] | null
  outputs: DeclaredPort[] | null
  inputsSchema: JsonSchema | null
  outputsSchema: JsonSchema | null
}

export type EntrySpec = { place: Place } & (
  | { kind: 'python'; handler: string }
  | { kind: 'command'; argv: string[] }
)

export interface FunctionSpec {
  name: string
  place: Place
  description: string
  entry: EntrySpec | null
  declared: DeclaredPorts | null
  portPlaces: Record<Side, Map<string, Place>>
  resources: Resources
  testFiles: { path: string; place: Place }[]
  reuse: boolean
  retries: number
  cache?: boolean
}

export type Metadata = Omit<PackageDefinition, 'name' | 'environment' | 'functions' | 'secrets'> & {
  name: string | null
}

/** What `mecapy.yml` says. A part with a fault is null, so that the other parts can still be checked. */
export interface Manifest {
  metadata: Metadata | null
  runtime: RuntimeSpec | null
  functions: FunctionSpec[]
  secrets: SecretSpec[]
  testOnDeployment: boolean
  failOnError: boolean
}
