import { type FSWatcher, readdirSync, statSync, watch } from 'node:fs'
import { join, resolve } from 'node:path'
import { looksLikePackage } from '../../formats/formats'
import { Refusal } from '../../model/refusal'
import { isExcludedName } from '../../sources/excluded'
import type { EngineContext } from '../context'
import type { Deployer } from './deployer'
import { LiveFolder, type LiveState } from './live-folder'

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false

/** The folders of `serve --tools`. While one is served, it stands in for the package's deployed versions. */
export class LiveFolders {
  private readonly folders = new Map<string, LiveFolder>()
  private readonly watchers: FSWatcher[] = []

  constructor(
    private readonly context: EngineContext,
    private readonly deployer: Deployer,
    private readonly onNotice: (text: string) => void,
  ) {}

  /** Serves each folder in `directory`, or the directory itself when it is a package. */
  serve(directory: string): void {
    const root = resolve(directory)
    if (!isFolder(root)) throw new Refusal('invalid', `--tools names ${root}, which is not a folder.`)
    if (looksLikePackage(readdirSync(root))) {
      this.add(root)
      return
    }
    const consider = (name: string | null): void => {
      if (!name || name.startsWith('.') || isExcludedName(name)) return
      const path = join(root, name)
      if (isFolder(path)) this.add(path)
      else this.drop(path)
    }
    this.watchers.push(watch(root, (_, name) => consider(name)).on('error', this.context.onFault))
    for (const name of readdirSync(root).sort()) consider(name)
  }

  get busy(): boolean {
    for (const folder of this.folders.values()) if (folder.loading) return true
    return false
  }

  /** Waits for the reload of one package's folder, or of all. */
  async settled(packageId?: string): Promise<void> {
    const wanted = [...this.folders.values()].filter((folder) => !packageId || folder.packageId === packageId)
    await Promise.all(wanted.map((folder) => folder.loading))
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

  packageIds(): string[] {
    return [...this.folders.values()].flatMap(({ packageId }) => packageId ?? [])
  }

  close(): void {
    for (const watcher of this.watchers) watcher.close()
    for (const folder of this.folders.values()) folder.close()
  }

  private add(path: string): void {
    const folder = this.folders.getOrInsertComputed(
      path,
      () =>
        new LiveFolder(path, this.context, this.deployer, {
          rivalFor: (packageId, self) =>
            [...this.folders.values()].find(
              (other) => other !== self && other.packageId === packageId && other.version,
            )?.folder,
          onLoaded: ({ version, refusal }) =>
            this.onNotice(
              version ? `Serving ${version.definition.name} from ${path}` : `${path}: ${refusal?.message}`,
            ),
        }),
    )
    folder.reload(0)
  }

  private drop(path: string): void {
    this.folders.get(path)?.close()
    if (!this.folders.delete(path)) return
    // One of them may have lost its name to the folder that has gone.
    for (const folder of this.folders.values()) if (folder.refusal) folder.reload()
  }
}
