/** One thing that is wrong. `path` locates it (`bolt.d`, `forces[2]`); `message` is a whole sentence. */
export interface Problem {
  path: string
  message: string
}

export type Result<T> = { ok: true; value: T } | { ok: false; problems: Problem[] }

export function succeed<T>(value: T): Result<T> {
  return { ok: true, value }
}

export function fail(path: string, message: string): Result<never> {
  return { ok: false, problems: [{ path, message }] }
}
