import { lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { removeTree } from '../../sources/remove-tree'
import { listEntries } from '../workspace/collect'
import type { Launch } from './launch'

const LEFT_OUT = /(^|\/)\.|\.partial$/

export const tooManyBytes = (limits: Limits): string =>
  `The job's files are larger than ${describeLimit(limits, 'artifactBytes')}.`

/** One run's claim on the folders in which a tool leaves files. */
export interface RunFolder {
  /** As the tool sees it. */
  seen: string
  onHost: string
  /** Another run was going at some time, so a new file in the shared folder may be that one's. */
  overlapped: boolean
  /** Set when `filesOf` has found both folders empty, as most runs leave them. */
  leftNothing?: boolean
}

/**
 * Each run has a folder of its own. Tools that follow Pixie's manual write to one that all runs of a process share,
 * and whose files must be told apart afterwards.
 */
export class Artifacts {
  private readonly open = new Set<RunFolder>()
  /** What the shared folder held when the open runs began. */
  private before = new Map<string, string>()
  /** The empty folders of past runs. Renaming one is many times quicker than removing it and making another. */
  private readonly spare: string[] = []

  constructor(
    private readonly launch: Launch,
    private readonly toolName: string,
    private readonly limits: Limits,
  ) {}

  begin(id: string): RunFolder {
    const path = join(this.toolName, new Date().toISOString().slice(0, 10), id)
    const run = {
      seen: join(this.launch.seen.artifacts, path),
      onHost: join(this.launch.onHost.artifacts, path),
      overlapped: this.open.size > 0,
    }
    if (!this.reuseSpare(run.onHost)) mkdirSync(run.onHost, { recursive: true, mode: 0o700 })
    if (!run.overlapped)
      this.before = new Map(this.list(this.shared).map(([name, file]) => [name, stampOf(file)]))
    for (const other of this.open) other.overlapped = true
    this.open.add(run)
    return run
  }

  /** The run's files: their paths, by name. `isNamed` tells whether its reply names a file. */
  filesOf(run: RunFolder, isNamed: (name: string) => boolean): Map<string, string> {
    const [shared, own] = [this.list(this.shared), this.list(run.onHost)]
    run.leftNothing = shared.length + own.length === 0
    const given = shared.filter(
      ([name, path]) => (!run.overlapped && this.isNew(name, path)) || isNamed(name),
    )
    return new Map([...given, ...own].filter(([name]) => !LEFT_OUT.test(name)))
  }

  /** The limit that the run's files have passed, as a sentence. */
  excessOf(run: RunFolder): string | null {
    try {
      const files = [...this.list(this.shared), ...this.list(run.onHost)]
      const bytes = files.reduce((sum, [, path]) => sum + lstatSync(path).size, 0)
      return bytes > this.limits.artifactBytes ? tooManyBytes(this.limits) : null
    } catch (error) {
      // Any other error is a file that the tool has just moved.
      return error instanceof Refusal ? error.message : null
    }
  }

  /** Removes what the run left. What the tool wrote as it started stays, and so do the shared folder's folders. */
  end(run: RunFolder): void {
    this.open.delete(run)
    try {
      if (run.leftNothing || isEmpty(run.onHost)) this.spare.push(run.onHost)
      else if (holdsNoLink(run.onHost)) removeTree(run.onHost)
      for (const [name, path] of this.open.size === 0 && !run.leftNothing ? this.list(this.shared) : []) {
        if (!this.before.has(name) && holdsNoLink(dirname(path))) rmSync(path, { force: true })
      }
    } catch {
      // It all goes when the process does.
    }
  }

  private get shared(): string {
    return this.launch.onHost.sharedArtifacts
  }

  private reuseSpare(path: string): boolean {
    const spare = this.spare.pop()
    if (spare === undefined || dirname(spare) !== dirname(path) || !isEmpty(spare)) return false
    try {
      renameSync(spare, path)
      return true
    } catch {
      return false // The tool has removed it.
    }
  }

  private isNew(name: string, path: string): boolean {
    return this.before.get(name) !== stampOf(path)
  }

  private list(folder: string): [name: string, path: string][] {
    if (isEmpty(folder) || !holdsNoLink(folder)) return []
    return listEntries(folder, this.limits).map((name) => [name, join(folder, name)])
  }
}

function isEmpty(folder: string): boolean {
  try {
    return readdirSync(folder).length === 0
  } catch {
    return true
  }
}

/** The tool could have put a link in a folder's place, which leads somewhere else outside its sandbox. */
const holdsNoLink = (path: string): boolean => realpathSync(path) === path

function stampOf(path: string): string {
  const stats = lstatSync(path, { throwIfNoEntry: false })
  return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`
}
