import { lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { removeTree } from '../../sources/remove-tree'
import { listEntries } from '../workspace/collect'
import type { Launch } from './launch'
import type { LogAudience } from './log-audience'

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
  /** Set when `filesOf` has left out a new file of the shared folder because it may be another user's. */
  wasDenied?: boolean
}

/** What a run's reply says of a file. */
export interface Claims {
  isNamed(name: string): boolean
  /** It is named after an output that has no data of its own. */
  isAwaited(name: string): boolean
}

/**
 * Each run has a folder of its own. Tools that follow Pixie's manual write to one that all runs of a process share,
 * and whose files must be told apart afterwards. A file may come long after its run has ended, so once the process has
 * served several users, being new is not enough.
 */
export class Artifacts {
  private readonly open = new Set<RunFolder>()
  /** What the shared folder held when the open runs began. */
  private before = new Map<string, string>()
  /** What it held before the first run, which is nobody's. */
  private atStart?: Map<string, string>
  /** The empty folders of past runs. Renaming one is many times quicker than removing it and making another. */
  private readonly spare: string[] = []

  constructor(
    private readonly launch: Launch,
    private readonly toolName: string,
    private readonly limits: Limits,
    private readonly audience: Pick<LogAudience, 'hasSeveralUsers'>,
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
    this.atStart ??= this.before
    for (const other of this.open) other.overlapped = true
    this.open.add(run)
    return run
  }

  /** The run's files: their paths, by name. */
  filesOf(run: RunFolder, claims: Claims): Map<string, string> {
    const [shared, own] = [this.list(this.shared), this.list(run.onHost)]
    run.leftNothing = shared.length + own.length === 0
    const given = shared.filter(([name, path]) => !LEFT_OUT.test(name) && this.gives(run, name, path, claims))
    return new Map([...given, ...own.filter(([name]) => !LEFT_OUT.test(name))])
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
      if (!this.audience.hasSeveralUsers && (run.leftNothing || isEmpty(run.onHost)))
        this.spare.push(run.onHost)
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
    // A process that an earlier run started may still be working in it, whatever its name.
    const spare = this.audience.hasSeveralUsers ? undefined : this.spare.pop()
    if (spare === undefined || dirname(spare) !== dirname(path) || !isEmpty(spare)) return false
    try {
      renameSync(spare, path)
      return true
    } catch {
      return false // The tool has removed it.
    }
  }

  /** Whether a file of the shared folder goes to this run. */
  private gives(run: RunFolder, name: string, path: string, claims: Claims): boolean {
    const stamp = stampOf(path)
    const isNew = this.before.get(name) !== stamp
    const seemsOwn = isNew && !run.overlapped
    if (!this.audience.hasSeveralUsers) return seemsOwn || claims.isNamed(name)
    if (claims.isNamed(name)) return isNew || this.atStart?.get(name) === stamp
    if (seemsOwn && claims.isAwaited(name)) return true
    run.wasDenied ||= isNew
    return false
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
