import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, join } from 'node:path'
import { removeTree } from '../../sources/remove-tree'
import { pointLink } from './point-link'

const KEPT_VERSIONS = 5
const VERSION_FOLDER = /^\d{8}-\d{6}$/
/** Holds the version's id. Its time is that of the last activation. */
const MARK = 'node_modules/.toolcrib-version'

/** `2026-03-01 14:05:09`, in local time. */
export function localStamp(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 19)
    .replace('T', ' ')
}

/** The folders that apps and tools know as `APPS_DIR` and `TOES_DIR`. */
export class AppFolders {
  readonly apps: string
  readonly toes: string

  constructor(home: string) {
    this.apps = join(home, 'apps')
    this.toes = join(home, 'toes')
  }

  logsOf(name: string): string {
    return join(this.apps, name, 'logs')
  }

  variablesOf(name: string): string {
    return join(this.toes, 'env', `${name}.env`)
  }

  /** `TOES_DIR/<name>` leads to the package's lasting data, unless something else has that name. */
  linkData(name: string, lasting: string): string {
    const path = join(this.toes, name)
    if (name === 'env' || lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) return lasting
    pointLink(path, lasting)
    return path
  }

  /** The folder of each version that is on disk, by its id, the last used first. */
  versionsOf(name: string): Map<string, string> {
    const marked = this.versionFolders(name).filter((folder) => existsSync(join(folder, MARK)))
    const usedAt = (folder: string): number => statSync(join(folder, MARK)).mtimeMs
    marked.sort((a, b) => usedAt(b) - usedAt(a))
    return new Map(marked.map((folder) => [readFileSync(join(folder, MARK), 'utf8'), folder]))
  }

  /** Moves an installed copy into place, under a name that sorts after the others, also within one second. */
  add(name: string, versionId: string, staged: string): string {
    writeFileSync(join(staged, MARK), versionId)
    mkdirSync(join(this.apps, name), { recursive: true })
    const newest = this.versionFolders(name).at(-1) ?? ''
    const latest = Date.now() + 60_000
    for (let time = Date.now(); ; time += 1000) {
      const folder = join(this.apps, name, localStamp(time).replace(/[-:]/g, '').replace(' ', '-'))
      // A name that is far ahead comes from a clock that was wrong, and is not waited for.
      if (existsSync(folder) || (folder < newest && time < latest)) continue
      renameSync(staged, folder)
      return folder
    }
  }

  /** Points `current` at the folder, and removes the versions beyond five that no process uses. */
  activate(name: string, versionId: string, folder: string, inUse: string[]): void {
    writeFileSync(join(folder, MARK), versionId)
    pointLink(join(this.apps, name, 'current'), basename(folder))
    const kept = new Set([...new Set([folder, ...this.versionsOf(name).values()])].slice(0, KEPT_VERSIONS))
    for (const old of this.versionFolders(name)) if (!kept.has(old) && !inUse.includes(old)) removeTree(old)
  }

  deactivate(name: string): void {
    rmSync(join(this.apps, name, 'current'), { force: true })
  }

  rename(from: string, to: string): void {
    this.remove(to)
    for (const pathOf of [
      (name: string) => join(this.apps, name),
      (name: string) => this.variablesOf(name),
    ]) {
      if (existsSync(pathOf(from))) renameSync(pathOf(from), pathOf(to))
    }
    this.remove(from)
  }

  remove(name: string): void {
    removeTree(join(this.apps, name))
    rmSync(this.variablesOf(name), { force: true })
    const data = join(this.toes, name)
    if (lstatSync(data, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(data)
  }

  private versionFolders(name: string): string[] {
    const root = join(this.apps, name)
    const names = existsSync(root) ? readdirSync(root).filter((each) => VERSION_FOLDER.test(each)) : []
    return names.sort().map((each) => join(root, each))
  }
}
