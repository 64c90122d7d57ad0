import type { JsonSchema } from '../../model/definition'
import type { JobError } from '../../model/job'

/** A name that a docstring describes. `type` is the author's own text, and may be empty. */
export interface DocumentedName {
  name: string
  type: string
  description: string
}

/** What `toolcrib_runner/signature.py` reads from a handler. */
export interface Signature {
  /** Exactly the schemas that the format publishes. */
  inputsSchema: JsonSchema
  outputsSchema: JsonSchema
  /**
   * The same with what those leave out, to make ports from: `nullable`, `additionalProperties`, a tuple's
   * length, defaults that are not finite, and
   * - `x-numeric`: an int stays an int, and a float a float;
   * - `x-guessed`: the type comes from a default, not from an annotation;
   * - `x-class`: a record is a `mapping` (TypedDict), `class` (dataclass), `tuple` or pydantic `model`;
   * - `x-name`: the field's own name, where its key is an alias;
   * - `x-names`: the names of an Enum's members.
   */
  detailedInputs: JsonSchema
  detailedOutputs: JsonSchema
  /** The return annotation names every output. */
  returnsRecord: boolean
  /** Inputs that are only loosely checked. `reason` ends a sentence that starts with the path. */
  looseInputs: { path: string; reason: string }[]
  takesKwargs: boolean
  /** A decorator stands before the parameters, and may fill some of them itself. */
  wrapped: boolean
  /** The docstring's first paragraph. */
  summary: string
  documentedInputs: DocumentedName[]
  documentedOutputs: DocumentedName[]
}

export type HandlerInspection =
  | {
      ok: true
      signature: Signature
      /** Why a fork of the imported module would not behave like a fresh process, if it would not. */
      forkHazard: string | null
    }
  | {
      ok: false
      error: JobError
      /** Relative to the package, where the error has a place in it. */
      file: string | null
      line: number | null
    }
