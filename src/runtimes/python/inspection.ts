import type { JsonSchema } from '../../model/definition'
import type { JobError } from '../../model/job'

/** What `toolcrib_runner/signature.py` reads from a handler. */
export interface Signature {
  inputsSchema: JsonSchema
  outputsSchema: JsonSchema
  takesKwargs: boolean
  /** The docstring's first paragraph. */
  summary: string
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
