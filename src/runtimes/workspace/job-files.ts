import { closeSync, constants, fstatSync, openSync, readFileSync, readlinkSync } from 'node:fs'

/**
 * Opens a regular file that a job wrote, or gives null. `path` must hold no link: the job may be running
 * still, so what was opened is checked rather than what was seen a moment before.
 */
export function openJobFile(path: string): { descriptor: number; size: number } | null {
  let descriptor: number
  try {
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK)
  } catch {
    return null
  }
  const stats = fstatSync(descriptor)
  const inPlace = process.platform !== 'linux' || readlinkSync(`/proc/self/fd/${descriptor}`) === path
  if (stats.isFile() && inPlace) return { descriptor, size: stats.size }
  closeSync(descriptor)
  return null
}

/** The bytes of a job's file, or null when it is missing or no regular file. */
export function readJobFile(path: string, mostBytes: number): Buffer | 'too large' | null {
  const file = openJobFile(path)
  if (!file) return null
  try {
    return file.size > mostBytes ? 'too large' : readFileSync(file.descriptor)
  } finally {
    closeSync(file.descriptor)
  }
}
