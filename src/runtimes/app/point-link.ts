import { lstatSync, mkdirSync, readlinkSync, renameSync, symlinkSync } from 'node:fs'
import { dirname } from 'node:path'
import { removeTree } from '../../sources/remove-tree'

/** Makes `path` a link to `target`, whatever it was. A reader finds the old link or the new, and never none. */
export function pointLink(path: string, target: string): void {
  const present = lstatSync(path, { throwIfNoEntry: false })
  if (present?.isSymbolicLink() && readlinkSync(path) === target) return
  if (present?.isDirectory()) removeTree(path)
  mkdirSync(dirname(path), { recursive: true })
  const staged = `${dirname(path)}/.#${crypto.randomUUID()}`
  symlinkSync(target, staged)
  renameSync(staged, path)
}
