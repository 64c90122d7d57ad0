import type { SecretSpec } from '../model/definition'
import type { Value, Values } from '../model/values/value'

/** A port as `mecapy.yml` has it. */
export interface DraftPort {
  name: string
  /** Such as `Float`, `list[String]` or `File[csv]`. See `literalType` for choices. */
  type: string
  /** Only one that the source states. */
  unit?: string
  default?: Value
  required?: boolean
  label?: string
  description?: string
  widget?: string | Values
}

/** A known answer. `expected` is as in a test file of the list form, so it may hold `{approx, rel_tol, abs_tol}`. */
export interface DraftCase {
  name: string
  /** A file input is a path from `tests/`. */
  inputs: Values
  expected: Values
}

export interface DraftFunction {
  name: string
  /** `module:function` */
  handler: string
  description?: string
  /** Without them, the signature gives the ports. */
  inputs?: DraftPort[]
  outputs?: DraftPort[]
  /** Written to `tests/<name>.json`. One that fails refuses the import. */
  cases?: DraftCase[]
  /** More keys of the function, such as `resources` or `reuse`. */
  settings?: Values
}

/** A package that is not yet written. */
export interface Draft {
  /** Any text, such as the source's stem. It is put in kebab case. */
  name: string
  description?: string
  functions: DraftFunction[]
  /** Code and data, by path in the package. */
  files: Map<string, string | Uint8Array>
  /** Files and folders that are copied as they are: the absolute path of each, by path in the package. */
  copies?: Map<string, string>
  /** The lines of `requirements.txt`. */
  requirements?: string[]
  secrets?: SecretSpec[]
  network?: boolean
  /** What the owner should know: what was left out, and what to check. A sentence each. */
  notes?: string[]
}

export function literalType(members: readonly (string | number)[]): string {
  return `literal[${members.map((member) => JSON.stringify(member)).join(', ')}]`
}
