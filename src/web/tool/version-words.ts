import type { FunctionView } from '../../api/schemas/packages'

/** Names the version of `fn` beside `other`. A live folder changes without changing its number. */
export function versionWords(fn: FunctionView, other: FunctionView): string {
  return fn.version === other.version ? `other files of version ${fn.version}` : `version ${fn.version}`
}
