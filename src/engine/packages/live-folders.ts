import { existsSync, readdirSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { looksLikePackage } from '../../formats/formats'
import { Refusal } from '../../model/refusal'
import { isExcludedName } from '../../sources/excluded'
import type { EngineContext } from '../context'
import type { Deployer } from './deployer'
import { lastingFolder } from './lasting-folder'
import { LiveFolder, type LiveState } from './live-folder'

const LOOK_EVERY_MS = 1000

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory()

/** The folders in a directory, or the directory itself when it is a package. */
function foldersIn(directory: string): string[] {
  if (!isFolder(directory)) return []
  if (looksLikePackage(directory)) return [directory]
  const names = readdirSync(directory).sort()
  const visible = names.filter((name) => !name.startsWith('.') && !isExcludedName(name))
  return visible
    .map((name) => join(directory, name))
    .filter(isFolder)
    .map(activeFolder)
}

/** A Toes host keeps an app's versions side by side, and links the active one as `current`. */
function activeFolder(folder: string): string {
  const current = join(folder, 'current')
  return isFolder(current) && !looksLikePackage(folder) ? current : folder
}

/** The folders of `serve --tools`. While one is served, it stands in for the package's deployed versions. */
export class LiveFolders {
  private readonly folders = new Map<string, LiveFolder>()
  private readonly directories: string[] = []
  private timer: Timer | undefined

  constructor(
    private readonly context: EngineContext,
    private readonly deployer: Deployer,
    private readonly onNotice: (text: string) => void,
  ) {}

  serve(directory: string): void {
    const root = resolve(directory)
    if (!isFolder(root)) throw new Refusal('invalid', `--tools names ${root}, which is not a folder.`)
    this.directories.push(root)
    this.look()
    this.timer ??= setInterval(
      () => Promise.try(() => this.look()).catch(this.context.onFault),
      LOOK_EVERY_MS,
    ).unref()
  }

  /** Resolves when one package's folder, or every folder, is loaded as it is at this moment. */
  async settled(packageId?: string): Promise<void> {
    const wanted = [...this.folders.values()].filter((folder) => !packageId || folder.packageId === packageId)
    for (const folder of wanted) folder.refresh()
    await Promise.all(wanted.map((folder) => folder.loading))
  }

  reload(packageId: string): void {
    for (const folder of this.folders.values()) if (folder.packageId === packageId) folder.invalidate()
  }

  stateOf(packageId: string): LiveState | null {
    let broken: LiveState | null = null
    for (const folder of this.folders.values()) {
      if (folder.packageId !== packageId) continue
      if (folder.version) return folder
      broken = folder
    }
    return broken
  }

  /** The package that a folder of this name serves. */
  packageIdIn(folderName: string): string | null {
    const named = this.folders.values().find(({ folder }) => basename(lastingFolder(folder)) === folderName)
    return named?.packageId ?? null
  }

  packageIds(): string[] {
    return [...this.folders.values()].flatMap(({ packageId }) => packageId ?? [])
  }

  close(): void {
    clearInterval(this.timer)
    for (const folder of this.folders.values()) folder.close()
  }

  private look(): void {
    const present = new Set(this.directories.flatMap(foldersIn))
    for (const [path, folder] of this.folders) {
      if (present.has(path)) continue
      folder.close()
      this.folders.delete(path)
      // One of them may have lost its name to the folder that has gone.
      for (const other of this.folders.values()) if (other.refusal) other.invalidate()
    }
    for (const path of present) this.folders.getOrInsertComputed(path, () => this.open(path)).refresh()
  }

  private open(path: string): LiveFolder {
    return new LiveFolder(path, this.context, this.deployer, {
      rivalFor: (packageId, self) =>
        [...this.folders.values()].find(
          (other) => other !== self && other.packageId === packageId && other.version,
        )?.folder,
      onLoaded: ({ version, refusal, packageId }) => {
        this.onNotice(
          version ? `Serving ${version.definition.name} from ${path}` : `${path}: ${refusal?.message}`,
        )
        if (packageId) this.context.watchers.changed(packageId).catch(this.context.onFault)
      },
    })
  }
}
