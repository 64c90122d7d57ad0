import { APP_NAME } from '../../model/environments/app'
import { Refusal } from '../../model/refusal'
import { toReport } from '../../model/report'
import { didYouMean } from '../../model/suggest'
import { quote } from '../../model/wording'
import type { PackageRecord } from '../../store/packages'
import { unlessOutage } from '../../store/peers'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { refuseIfDataElsewhere } from '../jobs/kinds'
import { Rejection } from '../packages/deployer'
import type { LiveFolders } from '../packages/live-folders'
import type { PackageWatcher } from '../packages/package-watchers'
import type { Masker } from '../secrets/masker'
import { HostedApp, type Reason } from './hosted-app'
import { Removals } from './removals'
import { readWish, type Wish } from './wish'

/** For what sends no word: a variables file that was edited by hand, a live folder that was moved away. */
const LOOK_EVERY_MS = 5000

export interface AppNews {
  /** `change` is any other change of what a list of apps shows. */
  type: 'app:start' | 'app:stop' | 'app:activate' | 'app:create' | 'app:delete' | 'change'
  app: string
  packageId: string
  time: number
}

export interface FoundApp {
  wish: Wish
  hosted: HostedApp
}

/** How to run another program as an app is run, such as one of its cron jobs. */
export interface AppCommand {
  /** The active version's installed folder. */
  folder: string
  version: Version
  bun: string
  /** The whole environment, but for PORT. */
  env: Record<string, string>
  masker: Masker
}

/**
 * All apps of a home. Only a server runs them; in a command, a wish is recorded for the next server. Of several
 * servers, only the one whose home holds the lasting data has any.
 */
export class Apps implements PackageWatcher {
  /** `app:activate` tells that an app's active version has changed, also when a server starts. */
  readonly listeners = new Set<(news: AppNews) => void>()
  readonly removals: Removals
  private readonly byPackage = new Map<string, HostedApp>()
  private readonly byName = new Map<string, HostedApp>()
  private readonly leaving = new Map<string, Promise<unknown>>()
  private timer: Timer | undefined
  private closed = false

  constructor(
    private readonly context: EngineContext,
    private readonly live: LiveFolders,
  ) {
    this.removals = new Removals(context, (id, meanwhile) => this.end(id, meanwhile))
    context.watchers.add(this)
  }

  /** Makes this process the host. It resolves when the apps are known, which is before they have started. */
  async host(url: string): Promise<void> {
    const { runtimes, store, onFault } = this.context
    if (store.peers.dataElsewhere) return
    runtimes.app.hostUrl = url
    await this.lookAtAll()
    this.timer = setInterval(() => this.lookAtAll().catch(unlessOutage(onFault)), LOOK_EVERY_MS).unref()
  }

  get isHost(): boolean {
    return this.context.runtimes.app.hostUrl !== null
  }

  /** Its own origin. Null when no server is running. */
  urlOf(name: string): string | null {
    const { hostUrl, settings } = this.context.runtimes.app
    const dashboard = this.context.settings.team?.publicUrl ?? hostUrl
    if (!dashboard) return null
    const { protocol, port } = new URL(dashboard)
    return `${protocol}//${name}.${settings.domain}${port && `:${port}`}`
  }

  /** For each request, so it asks no database. */
  named(name: string): HostedApp | undefined {
    return this.byName.get(name)
  }

  /** By name, archived ones included. */
  async list(): Promise<FoundApp[]> {
    const ids = new Set([...(await this.context.store.apps.packageIds()), ...this.live.packageIds()])
    const found = await Promise.all([...ids].map((id) => this.ofPackage(id)))
    return found.filter((app) => app !== null).sort((a, b) => (a.hosted.name < b.hosted.name ? -1 : 1))
  }

  async find(name: string): Promise<FoundApp> {
    refuseIfDataElsewhere(this.context.store.peers)
    const all = await this.list()
    const found = all.find(({ hosted }) => hosted.name === name)
    if (found) return found
    const offer = didYouMean(
      name,
      all.map(({ hosted }) => hosted.name),
    )
    throw new Refusal(
      'not_found',
      `No app is named ${quote(name)}.${offer || ' "toolcrib app list" shows them.'}`,
    )
  }

  async ofPackage(packageId: string): Promise<FoundApp | null> {
    if (this.context.store.peers.dataElsewhere) return null
    await this.leaving.get(packageId)
    let wish = await readWish(this.context, this.live, packageId)
    if (wish && !this.byPackage.has(packageId) && this.context.store.peers.isShared) {
      // Its name and folders may still be those of an app that another server has removed.
      await this.removals.carryOut()
      await this.leaving.get(packageId)
      wish = await readWish(this.context, this.live, packageId)
    }
    return wish && { wish, hosted: this.byPackage.get(packageId) ?? this.open(wish.record) }
  }

  async commandFor(name: string): Promise<AppCommand> {
    const { hosted, wish } = await this.find(name)
    if (!hosted.serving) await hosted.settle('change')
    if (!hosted.active || wish.fault)
      throw new Refusal('conflict', `${name} cannot run. ${wish.fault ?? hosted.error}`)
    const { version, target } = hosted.active
    const env = this.context.runtimes.app.environmentOf(target)
    const { masker } = await this.context.states.peek(version)
    return { folder: target.folder, version, bun: process.execPath, env, masker }
  }

  /** Resolves when the app does what is wished. Throws a `Refusal` when its version does not start. */
  async settle({ wish: { record } }: FoundApp, reason: Reason): Promise<void> {
    const found = await this.ofPackage(record.id)
    const failures = found && this.isHost ? await found.hosted.settle(reason) : undefined
    this.publish('change', record)
    const cause = found?.wish.fault ?? failures?.get(found?.wish.versions[0]?.id ?? '')
    if (cause && !found?.wish.isStopped)
      throw new Refusal('conflict', `${record.name} did not start. ${cause}`)
  }

  async deployed(version: Version): Promise<void> {
    const { store } = this.context
    const record = await store.packages.byId(version.packageId)
    if (!record || !version.definition.app) return this.changed(version.packageId)
    const before = await store.apps.get(record.id)
    await store.apps.save(record, { pinned_version_id: null })
    const found = this.isHost ? await this.ofPackage(record.id) : null
    const cause = (await found?.hosted.settle('asked'))?.get(version.id)
    if (!cause) return
    // It passed with throwaway data, and fails with the real data or beside the version that is serving.
    const { report } = await store.versions.stateOf(version.id)
    const message = `It passed its trial, but did not start with its real data. ${cause}`
    const failed = {
      ...report,
      ...toReport([...report.checks, { name: 'app_takes_over', status: 'fail', message, details: null }]),
    }
    if (version.id !== before?.served_version_id) {
      await store.versions.saveReport(version.id, { report: failed, isQualified: false })
      await store.versions.setYanked(version, true)
      await store.apps.save(record, { pinned_version_id: before?.pinned_version_id ?? null })
      await this.changed(record.id)
    }
    throw new Rejection(record.name, failed)
  }

  async changed(packageId: string): Promise<void> {
    if (!this.isHost || this.closed) return
    const found = await this.ofPackage(packageId)
    if (!found) return this.withdraw(packageId)
    await found.hosted.settle('change')
    this.publish('change', found.wish.record)
  }

  async removed(record: PackageRecord): Promise<void> {
    if (this.context.store.peers.isShared) return this.removals.carryOut()
    const wasHosted = this.byPackage.has(record.id)
    const { folders } = this.context.runtimes.app
    // Folders and variables go by name, which another owner's app may have.
    const hasFolders =
      APP_NAME.test(record.name) && (wasHosted || !(await this.context.store.packages.appNamed(record.name)))
    await this.end(record.id, () => hasFolders && folders.remove(record.name))
  }

  /** Ends its processes, and starts none until `meanwhile` is done. */
  async forget(packageId: string, meanwhile: () => unknown): Promise<void> {
    const hosted = this.byPackage.get(packageId)
    const left = Promise.withResolvers<void>()
    this.leaving.set(packageId, left.promise)
    try {
      await hosted?.close()
      await meanwhile()
    } finally {
      this.byPackage.delete(packageId)
      if (hosted && this.byName.get(hosted.name) === hosted) this.byName.delete(hosted.name)
      this.leaving.delete(packageId)
      left.resolve()
    }
  }

  async close(): Promise<void> {
    this.closed = true
    clearInterval(this.timer)
    await this.removals.close()
    await Promise.all([...this.byPackage.values()].map((hosted) => hosted.close()))
  }

  publish(type: AppNews['type'], { id, name }: Pick<PackageRecord, 'id' | 'name'>): void {
    for (const listener of this.listeners) listener({ type, app: name, packageId: id, time: Date.now() })
  }

  private async lookAtAll(): Promise<void> {
    await this.removals.carryOut()
    await this.list()
    for (const [id, hosted] of this.byPackage) {
      if (await this.ofPackage(id)) hosted.look()
      else await this.withdraw(id)
    }
  }

  /** For a package that offers no app any more: all its versions are yanked, or its live folder is gone. */
  private async withdraw(id: string): Promise<void> {
    const name = this.byPackage.get(id)?.name
    if (name !== undefined) await this.end(id, () => this.context.runtimes.app.folders.deactivate(name))
  }

  private async end(id: string, meanwhile: () => unknown): Promise<void> {
    const name = this.byPackage.get(id)?.name
    await this.forget(id, meanwhile)
    if (name !== undefined) this.publish('app:delete', { id, name })
  }

  private open(record: PackageRecord): HostedApp {
    const hosted = new HostedApp(record.name, this.context, {
      readWish: async () => (this.closed ? null : readWish(this.context, this.live, record.id)),
      onEvent: (type) => this.publish(type, record),
    })
    this.byPackage.set(record.id, hosted)
    this.byName.set(record.name, hosted)
    if (this.timer) this.publish('app:create', record)
    return hosted
  }
}
