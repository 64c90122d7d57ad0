import { openEngine } from '../engine/engine'
import { readKinds } from '../engine/jobs/cluster-settings'
import { readSettings } from '../engine/settings'
import { Refusal } from '../model/refusal'
import type { EventLog } from './monitoring/event-log'
import { Monitor } from './monitoring/monitor'
import { type Address, openWorkerPort, refuseOpenPort } from './monitoring/worker-port'

export interface WorkerOptions {
  concurrency?: number
  /** A list such as `python,container`. */
  kinds?: string
  /** Where to serve metrics. */
  metrics?: Address
  log?: EventLog
  onNotice(text: string): void
}

export interface RunningWorker {
  id: string
  home: string
  slots: number
  kinds: string[]
  metricsUrl: string | undefined
  /** Resolves when its jobs have ended. */
  stop(): Promise<void>
}

/** The engine with no API: it runs the jobs that others have accepted. */
export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { concurrency, kinds, metrics, log, onNotice } = options
  const settings = readSettings({
    ...process.env,
    ...(concurrency && { TOOLCRIB_CONCURRENCY: String(concurrency) }),
  })
  if (kinds !== undefined) settings.cluster.kinds = readKinds(kinds, '--kinds')
  if (!settings.databaseUrl) {
    throw new Refusal(
      'invalid',
      'A worker takes its jobs from a database that it shares with a server. Set TOOLCRIB_DATABASE_URL, or use "toolcrib serve", which runs jobs too.',
    )
  }
  if (metrics) refuseOpenPort(metrics, settings)
  const monitor = await Monitor.open(settings, 'worker', log)
  const engine = await openEngine(settings, 'worker', onNotice, undefined, undefined, monitor)
  let port: Bun.Server<undefined> | undefined
  // The port answers for as long as jobs drain.
  const stop = (): Promise<void> => engine.close().finally(() => void port?.stop(true))
  try {
    const taken = await engine.jobs.kinds.require()
    port = metrics && openWorkerPort(metrics, engine, monitor)
    await engine.jobs.start()
    const sandbox = await engine.runtimes.sandbox()
    if (!sandbox.available) onNotice(`Jobs run without a sandbox: ${sandbox.reason}.`)
    const { home, concurrency: slots } = settings
    const metricsUrl = port && `${port.url.origin}/metrics`
    return { id: engine.store.presence.id, home, slots, kinds: taken, metricsUrl, stop }
  } catch (error) {
    await stop()
    throw error
  }
}
