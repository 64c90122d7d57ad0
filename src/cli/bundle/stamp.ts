import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'

export const ROOT = join(import.meta.dir, '../../..')
export const STAMP_FILE = 'stamp.json'

/** What a bundle was made from. It holds absolute paths, so it belongs to one install. */
export interface Stamp {
  /** Null when the build failed, so that it is not tried again on the same sources. */
  file: string | null
  root: string
  bun: string
  sources: [path: string, modifiedMs: number, size: number][]
}

export function describeSource(path: string): Stamp['sources'][number] {
  const stats = statSync(path, { throwIfNoEntry: false })
  return [path, stats?.mtimeMs ?? 0, stats?.size ?? -1]
}

export function readStamp(folder: string): Stamp | null {
  try {
    const stamp: Stamp = JSON.parse(readFileSync(join(folder, STAMP_FILE), 'utf8'))
    return stamp.root === ROOT && stamp.bun === Bun.revision ? stamp : null
  } catch {
    return null
  }
}

/** When each source that differs from the bundle's was last written. */
export function changeTimes({ sources }: Stamp): number[] {
  return sources.flatMap(([path, modifiedMs, size]) => {
    const now = describeSource(path)
    return now[1] === modifiedMs && now[2] === size ? [] : [now[1]]
  })
}
