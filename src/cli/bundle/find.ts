import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { canWriteIn } from '../../sources/can-write'
import { changeTimes, ROOT, readStamp, type Stamp } from './stamp'

/** Someone who is editing the source would wait for a build after each save. */
const EDITING_MS = 10 * 60_000

/** An up-to-date bundle, built first if need be: in the install, else in the home. Null to run the source. */
export async function findBundle(): Promise<string | null> {
  const inInstall = bundleIn(join(ROOT, 'dist/program'))
  if (inInstall !== undefined) return inInstall
  const home = (await import('../../engine/home')).homeOf(process.env, process.argv[2])
  // The first command that needs a home makes it, with the right mode.
  return (existsSync(home) && bundleIn(join(home, 'program'))) || null
}

/** Undefined when the folder holds none, and cannot be written to. */
function bundleIn(folder: string): string | null | undefined {
  const stamp = readStamp(folder)
  const changes = stamp ? changeTimes(stamp) : []
  if (stamp && changes.length === 0) return fileOf(folder, stamp)
  if (!canWriteIn(folder)) return undefined
  if (changes.some((time) => Date.now() - time < EDITING_MS)) return null
  // In a child, so that the bundler's memory goes back to the system.
  const { success } = Bun.spawnSync([process.execPath, join(import.meta.dir, 'build.ts'), folder])
  return success ? fileOf(folder, readStamp(folder)) : null
}

function fileOf(folder: string, stamp: Stamp | null): string | null {
  const file = stamp?.file && join(folder, stamp.file)
  return file && existsSync(file) ? file : null
}
