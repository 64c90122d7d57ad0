import { openEngine } from '../engine/engine'
import { readKinds } from '../engine/jobs/cluster-settings'
import { readSettings } from '../engine/settings'
import { Refusal } from '../model/refusal'

export interface WorkerOptions {
  concurrency?: number
  /** A list such as `python,container`. */
  kinds?: string
  onNotice(text: string): void
}

export interface RunningWorker {
  id: string
  home: string
  slots: number
  kinds: string[]
  /** Resolves when its jobs have ended. */
  stop(): Promise<void>
}

/** The engine with no API: it runs the jobs that others have accepted. */
export async function startWorker({ concurrency, kinds, onNotice }: WorkerOptions): Promise<RunningWorker> {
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
  const engine = await openEngine(settings, 'worker', onNotice)
  try {
    const taken = await engine.jobs.kinds.require()
    await engine.jobs.start()
    const sandbox = await engine.runtimes.sandbox()
    if (!sandbox.available) onNotice(`Jobs run without a sandbox: ${sandbox.reason}.`)
    const { home, concurrency: slots } = settings
    return { id: engine.store.presence.id, home, slots, kinds: taken, stop: () => engine.close() }
  } catch (error) {
    await engine.close()
    throw error
  }
}
