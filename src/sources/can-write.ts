import { accessSync, constants, mkdirSync } from 'node:fs'

/** Makes the folder if it is missing. */
export function canWriteIn(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true })
    accessSync(folder, constants.W_OK)
    return true
  } catch {
    return false
  }
}
