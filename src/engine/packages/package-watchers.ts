import type { PackageRecord } from '../../store/packages'
import type { Version } from '../../store/versions'

/** What must follow a package as it changes, such as its running app. Whoever makes the change waits for it. */
export interface PackageWatcher {
  /** A release was stored, or deployed again. A `Refusal` fails the deploy. */
  deployed(version: Version): Promise<void>
  /** Its newest version, its live folder, its secrets or its archiving has changed. */
  changed(packageId: string): Promise<void>
  /** Its records are gone, and its files go next. */
  removed(record: PackageRecord): Promise<void>
}

export class PackageWatchers implements PackageWatcher {
  private readonly watchers: PackageWatcher[] = []

  add(watcher: PackageWatcher): void {
    this.watchers.push(watcher)
  }

  async deployed(version: Version): Promise<void> {
    for (const watcher of this.watchers) await watcher.deployed(version)
  }

  async changed(packageId: string): Promise<void> {
    for (const watcher of this.watchers) await watcher.changed(packageId)
  }

  async removed(record: PackageRecord): Promise<void> {
    for (const watcher of this.watchers) await watcher.removed(record)
  }
}
