import { addressOf } from '../../engine/accounts/addresses'
import type { Observer } from '../../engine/context'
import type { Engine } from '../../engine/engine'
import type { Settings } from '../../engine/settings'
import { messageOf, Refusal } from '../../model/refusal'
import type { Job } from '../../store/job-record'
import type { Role } from '../../store/peers'
import { isId } from '../../store/schema'
import type { Version } from '../../store/versions'
import type { EventLog } from './event-log'
import { kindLabel, methodLabel, type RequestFacts } from './labels'
import type { Metrics } from './metrics'

/** Machines ask for these every few seconds. */
const PROBES = new Set(['/api/health', '/metrics'])

/** Turns what happens in a server or a worker into metrics and lines of its log. It outlives a restore. */
export class Monitor implements Observer {
  private metrics: Metrics | undefined
  private loading: Promise<Metrics> | undefined

  private constructor(
    private readonly role: Role,
    private readonly log: EventLog | undefined,
  ) {}

  /** A laptop's server is rarely watched, so it loads the library and counts only from its first scrape. */
  static async open(settings: Settings, role: Role, log?: EventLog): Promise<Monitor> {
    const monitor = new Monitor(role, log)
    if (settings.team || settings.databaseUrl || settings.metricsToken) await monitor.load()
    return monitor
  }

  get isWatching(): boolean {
    return this.metrics !== undefined || this.log !== undefined
  }

  async scrape({ jobs, store }: Engine): Promise<Response> {
    const metrics = await this.load()
    const own = { slots: store.peers.ownSlots, running: jobs.worker.runningCount }
    // A thousand workers would each count the same rows.
    const text = await metrics.text(own, this.role === 'server' ? store : undefined)
    return new Response(text, {
      headers: { 'Content-Type': metrics.contentType, 'Cache-Control': 'no-store' },
    })
  }

  jobEnded(job: Job, version: Version | undefined): void {
    const kind = kindLabel(version)
    const { status, startedAt } = job
    const waitMs = startedAt === null ? null : millisecondsBetween(job.createdAt, startedAt)
    const runMs = startedAt === null ? null : millisecondsBetween(startedAt, job.completedAt ?? startedAt)
    this.metrics?.jobs.inc({ kind, status })
    if (waitMs !== null) this.metrics?.waitSeconds.observe({ kind }, waitMs / 1000)
    if (runMs !== null) this.metrics?.jobSeconds.observe({ kind }, runMs / 1000)
    this.log?.(status === 'failed' ? 'warn' : 'info', 'job.ended', {
      job_id: job.id,
      parent_id: job.place?.parentId,
      package_id: job.packageId,
      version_id: job.versionId,
      function: job.functionName,
      user: job.owner,
      kind,
      status,
      // Not its message, which may quote the job's inputs.
      error_type: job.error?.type,
      attempts: job.attempts,
      wait_ms: waitMs,
      duration_ms: runMs,
    })
  }

  answered(request: Request, { route, user, id }: RequestFacts, status: number, ms: number): void {
    const method = methodLabel(request.method)
    this.metrics?.requests.inc({ method, route, status })
    this.metrics?.requestSeconds.observe({ method, route }, ms / 1000)
    if (status === 200 && PROBES.has(route)) return
    this.log?.(status >= 500 ? 'error' : 'info', 'request', {
      method,
      route,
      id: id && isId(id) ? id : null,
      status,
      duration_ms: Math.round(ms * 100) / 100,
      user,
      address: addressOf(request),
    })
  }

  fault(error: unknown): boolean {
    this.metrics?.faults.inc()
    const stack = error instanceof Error && !(error instanceof Refusal) ? error.stack : null
    this.log?.('error', 'fault', { message: messageOf(error), stack })
    return this.log !== undefined
  }

  private load(): Promise<Metrics> {
    this.loading ??= import('./metrics').then(({ Metrics }) => (this.metrics = new Metrics()))
    return this.loading
  }
}

/** The two times may be from the clocks of two machines. */
function millisecondsBetween(start: string, end: string): number {
  return Math.max(0, Date.parse(end) - Date.parse(start))
}
