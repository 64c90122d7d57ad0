import { existsSync, mkdirSync, renameSync } from 'node:fs'
import { dirname } from 'node:path'

/** Moves a finished folder into place. If another process got there first, its copy is as good. */
export function publishFolder(staged: string, target: string): void {
  mkdirSync(dirname(target), { recursive: true })
  try {
    renameSync(staged, target)
  } catch (error) {
    if (!existsSync(target)) throw error
  }
}
