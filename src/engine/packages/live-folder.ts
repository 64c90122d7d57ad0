import { basename } from 'node:path'
import { messageOf, Refusal } from '../../model/refusal'
import { toReport } from '../../model/report'
import type { Version } from '../../store/versions'
import { type EngineContext, LOCAL_USER } from '../context'
import { type Deployer, Rejection } from './deployer'
import { type Stamp, stampOf } from './folder-stamp'
import { lastingFolder } from './lasting-folder'

/** A file's times are coarse: an edit just after the stamp may not show in the next, so it must be in the copy. */
const CLOCK_TICK_MS = 15

export interface LiveState {
  folder: string
  /** Null while it first loads, and while it is broken. */
  version: Version | null
  refusal: Rejection | null
}

interface Neighbours {
  /** The other folder that serves this package, if one does. */
  rivalFor(packageId: string, self: LiveFolder): string | undefined
  onLoaded(folder: LiveFolder): void
}

/** One folder that is served as it is now: each change makes a draft version, which its name then means. */
export class LiveFolder implements LiveState {
  packageId: string | null = null
  version: Version | null = null
  refusal: Rejection | null = null
  /** Set from a change until it has been loaded. */
  loading: Promise<void> | null = null
  private stamp: Stamp | null = null
  private closed = false

  constructor(
    readonly folder: string,
    private readonly context: EngineContext,
    private readonly deployer: Deployer,
    private readonly neighbours: Neighbours,
  ) {}

  /** Loads the folder again if it has changed. */
  refresh(): void {
    if (!this.loading && this.hasChanged()) this.loading = this.loadUntilFresh()
  }

  /** Makes the next refresh load it, changed or not. */
  invalidate(): void {
    this.stamp = null
  }

  close(): void {
    this.closed = true
  }

  private hasChanged(): boolean {
    const before = this.stamp
    const { packageFiles } = this.context.settings.limits
    this.stamp = stampOf(this.folder, packageFiles)
    this.stamp.code += this.context.states.keeper.envStampOf(this.folder)
    if (!before) return true
    // What a tool writes to its own data/ is no new version of it.
    return (
      this.stamp.code !== before.code ||
      (!this.version?.definition.keepsData && this.stamp.data !== before.data)
    )
  }

  private async loadUntilFresh(): Promise<void> {
    do {
      await Bun.sleep(CLOCK_TICK_MS)
      await this.load().catch((error) => this.closed || this.context.onFault(error))
    } while (!this.closed && this.hasChanged())
    this.loading = null
    if (!this.closed) this.neighbours.onLoaded(this)
  }

  private async load(): Promise<void> {
    try {
      const source = { kind: 'folder', path: this.folder } as const
      const { version } = await this.deployer.deploy(source, {
        owner: LOCAL_USER,
        as: 'live',
        liveFolder: this.folder,
      })
      const rival = this.neighbours.rivalFor(version.packageId, this)
      if (rival) {
        this.packageId = null
        throw new Refusal(
          'conflict',
          `${rival} already serves the package "${version.definition.name}". Rename one.`,
        )
      }
      Object.assign(this, { packageId: version.packageId, version, refusal: null })
    } catch (error) {
      this.version = null
      this.refusal = error instanceof Rejection ? error : unreadable(error)
      this.packageId ??= await this.placeToShow(this.refusal.packageName)
    }
  }

  /** A broken folder is listed too, under the best name that is free. */
  private async placeToShow(packageName: string | null): Promise<string | null> {
    const folderName = basename(lastingFolder(this.folder)).replaceAll('@', '-')
    for (const name of [packageName ?? folderName, folderName, `${folderName}-broken`]) {
      const { id } = await this.context.store.packages.ensure(LOCAL_USER, name)
      if (!this.neighbours.rivalFor(id, this)) return id
    }
    return null
  }
}

function unreadable(error: unknown): Rejection {
  const check = { name: 'folder_loads', status: 'fail', message: messageOf(error), details: null } as const
  return new Rejection(null, toReport([check]))
}
