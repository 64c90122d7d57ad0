import type { PackageRecord } from '../../store/packages'
import { type Peers, unlessOutage } from '../../store/peers'
import type { Store } from '../../store/store'
import type { Version } from '../../store/versions'

/** Its key is the package's id. A deploy, a yank and a secret all tell it. */
const PACKAGE_CHANGED = 'package changed'
const PACKAGE_REMOVED = 'package removed'

/**
 * What must follow a package as it changes, such as its running app. Whoever makes the change waits for those of its
 * own process. Those of other processes hear of it a moment later, and of a deploy as of any change.
 */
export interface PackageWatcher {
  /** A release was stored, or deployed again. A `Refusal` fails the deploy. */
  deployed(version: Version): Promise<void>
  /** Its newest version, its live folder, its secrets or its archiving has changed. */
  changed(packageId: string): Promise<void>
  /** Its records are gone, and its files go next. */
  removed(record: PackageRecord): Promise<void>
}

interface Sharing {
  store: Store
  states: { remove(packageId: string): unknown }
  onFault(error: unknown): void
}

export class PackageWatchers implements PackageWatcher {
  private readonly watchers: PackageWatcher[] = []
  private peers: Peers | null = null

  add(watcher: PackageWatcher): void {
    this.watchers.push(watcher)
  }

  /** From now on, changes cross processes. */
  share({ store, states, onFault }: Sharing): void {
    const { peers } = store
    const report = unlessOutage(onFault)
    this.peers = peers
    peers.hear(PACKAGE_CHANGED, (id) => id && this.each((watcher) => watcher.changed(id)).catch(report))
    peers.hear(PACKAGE_REMOVED, (text) => {
      if (text === null) return
      const record: PackageRecord = JSON.parse(text)
      this.each((watcher) => watcher.removed(record))
        .then(() => states.remove(record.id))
        .catch(report)
    })
  }

  async deployed(version: Version): Promise<void> {
    try {
      await this.each((watcher) => watcher.deployed(version))
    } finally {
      this.peers?.tell(PACKAGE_CHANGED, version.packageId)
    }
  }

  changed(packageId: string): Promise<void> {
    this.peers?.tell(PACKAGE_CHANGED, packageId)
    return this.each((watcher) => watcher.changed(packageId))
  }

  removed(record: PackageRecord): Promise<void> {
    this.peers?.tell(PACKAGE_REMOVED, JSON.stringify(record))
    return this.each((watcher) => watcher.removed(record))
  }

  private async each(action: (watcher: PackageWatcher) => Promise<void>): Promise<void> {
    for (const watcher of this.watchers) await action(watcher)
  }
}
