import type { Problem } from '../model/result'
import { isAbsoluteName } from './links'

// With room for the home folder, these fit the file systems of Linux and macOS.
const MAX_NAME_BYTES = 255
const MAX_PATH_BYTES = 768
const MAX_DEPTH = 64

export function nameProblem(path: string, reason: string): Problem {
  const shown = path.length > 200 ? `${path.slice(0, 200)}…` : path
  return { path: shown, message: `The name ${JSON.stringify(shown)} ${reason}` }
}

/** Why a version cannot hold a file at this path, or null. */
export function checkPath(path: string): Problem | null {
  const segments = path.split('/')
  if (isAbsoluteName(path) || segments.includes('..')) {
    return nameProblem(path, 'leads out of the package. Names must be relative to its folder, without "..".')
  }
  if (/[\p{Cc}\\]/u.test(path)) return nameProblem(path, 'has a backslash or a control character. Rename it.')
  const isTooLong =
    segments.length > MAX_DEPTH ||
    Buffer.byteLength(path) > MAX_PATH_BYTES ||
    segments.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)
  if (!isTooLong) return null
  const allowed = `${MAX_NAME_BYTES} bytes a name, ${MAX_PATH_BYTES} a path, ${MAX_DEPTH} folders deep`
  return nameProblem(path, `is too long (at most ${allowed}). Shorten it.`)
}
