import type { Engine } from '../../engine/engine'
import type { Settings } from '../../engine/settings'
import { isLoopback } from '../../model/loopback'
import { messageOf, Refusal } from '../../model/refusal'
import { guardLocal } from '../local-guard'
import { errorReply, jsonReply } from '../replies'
import type { Monitor } from './monitor'
import { hasMetricsToken, metricsTokenNeeded } from './scrape'

export interface Address {
  host: string
  port: number
}

export function refuseOpenPort({ host }: Address, { metricsToken }: Settings): void {
  if (metricsToken || isLoopback(host)) return
  throw new Refusal(
    'invalid',
    `Anyone could read the metrics on ${host}. Set TOOLCRIB_METRICS_TOKEN, or leave out --metrics-host.`,
  )
}

/** A worker's `/metrics`, and a `/health` for whatever supervises it. */
export function openWorkerPort(
  { host, port }: Address,
  engine: Engine,
  monitor: Monitor,
): Bun.Server<undefined> {
  async function answer(request: Request): Promise<Response> {
    const path = request.method === 'GET' ? URL.parse(request.url)?.pathname : null
    if (path === '/health') return jsonReply({ status: 'healthy' })
    if (path !== '/metrics') throw new Refusal('not_found', 'A worker has only GET /metrics and GET /health.')
    if (!hasMetricsToken(request, engine.settings)) {
      // A team's jobs may reach this machine's loopback.
      if (engine.settings.metricsToken || (await engine.store.peers.isTeam())) throw metricsTokenNeeded()
      guardLocal(request)
    }
    return monitor.scrape(engine)
  }
  try {
    return Bun.serve({
      hostname: host === 'localhost' ? '127.0.0.1' : host,
      port,
      development: false,
      fetch: (request) => answer(request).catch((error) => errorReply(error, engine.onFault)),
    })
  } catch (cause) {
    const reason = messageOf(cause).replace(/[.?]$/, '')
    const message = `The metrics cannot be served on ${host}, port ${port}: ${reason}. Check --metrics-host and --metrics-port.`
    throw new Refusal('conflict', message, { cause })
  }
}
