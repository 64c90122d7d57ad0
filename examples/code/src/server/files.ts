import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join, relative, sep } from 'node:path'

const LARGEST_SHOWN = 500_000

/** A way out of the folder, what may hold a secret, and what is not the app's own. */
const HIDDEN = /^(\.\.|\.env(\..*|rc)?|\.npmrc|\.git|node_modules)$/i

export interface Entry {
  name: string
  isFolder: boolean
  size: number
}

export type Content = { entries: Entry[] } | { text: string } | { reason: string }

function realPath(path: string): string | null {
  try {
    return realpathSync(path)
  } catch {
    return null
  }
}

/** `version` is `current`, or the name of a version's folder. */
export function folderOf(app: string, version: string): string | null {
  const isNamedWell = /^[a-z0-9][a-z0-9-]*$/.test(app) && /^(current|\d{8}-\d{6})$/.test(version)
  const { APPS_DIR } = process.env
  return isNamedWell && APPS_DIR ? realPath(join(APPS_DIR, app, version)) : null
}

/** The rule holds for the path as it was asked for, and again for where its links lead. */
function resolveIn(root: string, names: string[]): string | null {
  const isShown = (path: string[]): boolean => !path.some((name) => HIDDEN.test(name))
  const real = isShown(names) ? realPath(join(root, ...names)) : null
  return real && isShown(relative(root, real).split(sep)) ? real : null
}

export function read(root: string, names: string[]): Content | null {
  const path = resolveIn(root, names)
  if (!path) return null
  const stats = statSync(path)
  if (stats.isDirectory()) return { entries: list(root, names, path) }
  if (!stats.isFile()) return null
  if (stats.size > LARGEST_SHOWN) return { reason: `This file is larger than ${LARGEST_SHOWN / 1000} kB.` }
  const text = decode(readFileSync(path))
  return text.includes('\0') ? { reason: 'This file is not text.' } : { text }
}

function list(root: string, names: string[], folder: string): Entry[] {
  const entries = readdirSync(folder).flatMap((name) => {
    const path = resolveIn(root, [...names, name])
    const stats = path && statSync(path, { throwIfNoEntry: false })
    return stats ? [{ name, isFolder: stats.isDirectory(), size: stats.size }] : []
  })
  return entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name))
}

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le', 2)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return new TextDecoder('windows-1252').decode(bytes)
  }
}
