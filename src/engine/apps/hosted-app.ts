import { messageOf, Refusal } from '../../model/refusal'
import type { AppTarget } from '../../runtimes/app/app-runtime'
import { Turns } from '../../store/turns'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { AppLog } from './app-log'
import { BackOff } from './back-off'
import { Instance } from './instance'
import { type Launch, layOut, planLaunch } from './launch'
import { LogFiles } from './log-files'
import type { Wish } from './wish'

/** How long a replaced version may go on answering the requests that it has. */
const DRAIN_SECONDS = 60

export type AppState = 'invalid' | 'stopped' | 'starting' | 'running' | 'stopping'

/** Why an app is being looked at. Only for `change` is a launch that has failed left alone. */
export type Reason = 'change' | 'retry' | 'asked' | 'restart'

export interface Hosting {
  readWish(): Promise<Wish | null>
  onEvent(type: 'app:start' | 'app:stop' | 'app:activate' | 'change'): void
}

/** Keeps one app doing what its wish says. Its steps run one after another, each on the wish of that moment. */
export class HostedApp {
  readonly log: AppLog
  state: AppState = 'stopped'
  error: string | null = null
  /** What gets the traffic. */
  serving: Instance | null = null
  /** What `current` points to. */
  active: { version: Version; target: AppTarget } | null = null
  /** Why each launch failed, by its key, since one last served or was asked for. */
  private readonly failures = new Map<string, { versionId: string; cause: string }>()
  private readonly instances = new Set<Instance>()
  private readonly backOff: BackOff
  private laidOut: { key: string; fault: string | null } | null = null
  private starting: Instance | null = null
  private retryTimer: Timer | undefined
  private readonly steps = new Turns()
  private waitingSteps = 0
  private interrupts = 0
  private closed = false

  constructor(
    readonly name: string,
    private readonly context: EngineContext,
    private readonly hosting: Hosting,
  ) {
    const { runtimes, settings, onFault } = context
    this.log = new AppLog(new LogFiles(runtimes.app.folders.logsOf(name), settings.limits.logBytes), onFault)
    this.backOff = new BackOff(settings.apps.retrySeconds)
  }

  /** Resolves when it does what is wished, or has failed to, with why each version failed, by its id. */
  settle(reason: Reason): Promise<Map<string, string>> {
    this.waitingSteps++
    return this.steps.take(async () => {
      await this.follow(reason)
        .catch((error) => {
          // As for a file of variables that cannot be read. Nobody waits for a change, so it is only shown.
          if (error instanceof Refusal) this.show(this.state, error.message)
          if (!(error instanceof Refusal) || reason !== 'change') throw error
        })
        .finally(() => this.waitingSteps--)
      return new Map(this.failures.values().map(({ versionId, cause }) => [versionId, cause]))
    })
  }

  /** Notices a change of which no word came, unless it is busy. */
  look(): void {
    if (this.waitingSteps === 0) this.settle('change').catch(this.context.onFault)
  }

  /** For a request that finds no process: one may be on its way, as in a restart. */
  settled(): Promise<unknown> {
    return this.steps.idle()
  }

  /** Gives up a start that is under way, so that the next step need not wait for it. */
  interrupt(): void {
    this.interrupts++
    this.starting?.app.process.kill()
  }

  async close(): Promise<void> {
    this.closed = true
    this.interrupt()
    // The steps are not waited for, as one may be in a long install. It starts nothing more.
    await this.halt(0)
    this.log.close()
  }

  private async follow(reason: Reason): Promise<void> {
    const interrupts = this.interrupts
    const wish = this.closed ? null : await this.hosting.readWish()
    const [wanted] = wish?.versions ?? []
    if (!wish || !wanted || wish.isStopped || this.context.runtimes.app.hostUrl === null) {
      await this.halt(this.context.settings.apps.stopSeconds)
      if (wish?.fault && wish.fault !== this.error) this.log.note(wish.fault)
      const fault = wanted ? await this.makeCurrent(wanted, reason) : (wish?.fault ?? null)
      return this.show(wish && !wanted ? 'invalid' : 'stopped', fault)
    }
    if (reason !== 'change') this.failures.clear()
    if (reason === 'asked' || reason === 'restart') this.backOff.reset()
    let failed = false
    for (const version of wish.versions) {
      const launch = await planLaunch(this.context, this.name, version)
      if (this.serving?.launch.key === launch.key && reason !== 'restart') {
        return version === wanted ? this.show('running', null) : undefined
      }
      if (this.failures.has(launch.key)) continue
      if (reason === 'change') this.backOff.reset()
      // Two processes overlap only for a new version: many an app cannot share its data with a twin.
      if (reason === 'restart' || this.serving?.launch.version.id === version.id) await this.retire()
      const cause = await this.start(launch, () => this.interrupts === interrupts).catch(messageOf)
      if (this.interrupts !== interrupts) return
      if (cause === null) return this.noteServed(wish, version)
      failed = true
      this.failures.set(launch.key, { versionId: version.id, cause })
      this.log.note(`Version ${version.version} did not start. ${cause}`)
      this.show(this.state, `Version ${version.version} did not start. ${cause}`)
    }
    if (failed && !this.serving) this.retryLater(0)
  }

  /** Null once it has the traffic, else why it did not get it. */
  private async start(launch: Launch, isWanted: () => boolean): Promise<string | null> {
    clearTimeout(this.retryTimer)
    this.laidOut = null
    this.log.note(`Starting version ${launch.version.version}.`)
    if (!this.serving) this.show('starting', this.error)
    const target = await layOut(this.context, launch)
    if (!isWanted()) return 'It was stopped.'
    if (!this.serving) this.activate(launch.version, target)
    const instance = new Instance(launch, target, this.context.runtimes.app, this.log)
    this.instances.add(instance)
    void instance.ended.then((cause) => this.onEnded(instance, cause))
    this.starting = instance
    try {
      const cause = await instance.awaitStart()
      if (cause !== null) return cause
      this.activate(launch.version, target)
    } catch (error) {
      instance.app.process.kill()
      throw error
    } finally {
      this.starting = null
    }
    const replaced = this.serving
    this.serving = instance
    replaced?.stop(DRAIN_SECONDS).catch(this.context.onFault)
    this.log.note(`Version ${launch.version.version} is running.`)
    this.hosting.onEvent('app:start')
    return null
  }

  private async noteServed({ record, versions }: Wish, version: Version): Promise<void> {
    const isFallback = version !== versions[0]
    if (!isFallback) this.failures.clear()
    this.show('running', isFallback ? this.error : null)
    if (version.build !== null) await this.context.store.apps.save(record, { served_version_id: version.id })
  }

  private onEnded(instance: Instance, cause: string): void {
    this.instances.delete(instance)
    if (instance !== this.serving) return
    this.serving = null
    this.failures.set(instance.launch.key, { versionId: instance.launch.version.id, cause })
    this.log.note(cause)
    this.error = cause
    this.hosting.onEvent('app:stop')
    this.retryLater(Date.now() - instance.app.startedAt)
  }

  private retryLater(ranMs: number): void {
    clearTimeout(this.retryTimer)
    const seconds = this.backOff.next(ranMs)
    this.log.note(
      seconds === null
        ? `It keeps failing, and is left stopped. "toolcrib app start ${this.name}" tries again.`
        : `Trying again in ${seconds} s.`,
    )
    this.show(seconds === null ? 'stopped' : 'starting', this.error)
    if (seconds === null) return
    this.retryTimer = setTimeout(() => this.settle('retry').catch(this.context.onFault), seconds * 1000)
  }

  private async retire(drainSeconds = this.context.settings.apps.stopSeconds): Promise<void> {
    const instance = this.serving
    if (!instance) return
    this.serving = null
    this.show('stopping', null)
    await instance.stop(drainSeconds)
    this.log.note('Stopped.')
    this.hosting.onEvent('app:stop')
  }

  private async halt(drainSeconds: number): Promise<void> {
    clearTimeout(this.retryTimer)
    this.failures.clear()
    const others = [...this.instances].filter((instance) => instance !== this.serving)
    await Promise.all([this.retire(drainSeconds), ...others.map((instance) => instance.stop(0))])
  }

  /** Tools and cron jobs use the files of an app that is stopped, too. Gives why they cannot be had. */
  private async makeCurrent(version: Version, reason: Reason): Promise<string | null> {
    const launch = await planLaunch(this.context, this.name, version)
    if (reason === 'change' && launch.key === this.laidOut?.key) return this.laidOut.fault
    const fault = await layOut(this.context, launch)
      .then((target) => void this.activate(version, target))
      .catch(messageOf)
    this.laidOut = { key: launch.key, fault: fault ?? null }
    return this.laidOut.fault
  }

  private activate(version: Version, target: AppTarget): void {
    const isNew = this.active?.target.folder !== target.folder
    this.active = { version, target }
    if (!isNew) return
    const inUse = [...this.instances].map((instance) => instance.target.folder)
    this.context.runtimes.app.folders.activate(this.name, version.id, target.folder, inUse)
    this.hosting.onEvent('app:activate')
  }

  private show(state: AppState, error: string | null): void {
    if (state === this.state && error === this.error) return
    this.state = state
    this.error = error
    this.hosting.onEvent('change')
  }
}
