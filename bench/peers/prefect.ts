import { join } from 'node:path'
import { postJson } from '../support/http'
import { installPeer } from '../support/install-peer'
import type { Call } from '../support/load'
import { startServer } from '../support/server'
import { checkedChain, STEP_FOLDER } from '../support/steps'
import { temporaryHome } from '../support/toolcrib'

const PINS = ['prefect==3.9.1']

const QUIET = {
  DO_NOT_TRACK: '1',
  PREFECT_SERVER_ANALYTICS_ENABLED: 'false',
  PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY: 'false',
  PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS: 'false',
  PREFECT_SERVER_UI_ENABLED: 'false',
  PREFECT_LOGGING_LEVEL: 'WARNING',
  // This one prints the address.
  PREFECT_LOGGING_LOGGERS_UVICORN_LEVEL: 'INFO',
}

export interface Prefect extends AsyncDisposable {
  description: string
  chain(steps: number, forked: boolean): Call
}

/** Prefect's server on SQLite, and a warm process that runs flows against it. */
export async function startPrefect(): Promise<Prefect> {
  const python = installPeer('prefect', PINS)
  await using parts = new AsyncDisposableStack()
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('PREFECT_'))
  const env = { ...Object.fromEntries(inherited), ...QUIET, PREFECT_HOME: parts.use(temporaryHome()).path }
  // What `prefect server start` runs, on a free port.
  const app = ['--factory', 'prefect.server.api.server:create_app']
  const where = ['--host', '127.0.0.1', '--port', '0', '--no-access-log']
  const server = parts.use(await startServer([python, '-m', 'uvicorn', ...app, ...where], env))
  const flows = parts.use(
    await startServer([python, '-B', join(import.meta.dir, 'prefect_chain.py')], {
      ...env,
      PREFECT_API_URL: `${server.url}/api`,
      PYTHONPATH: STEP_FOLDER,
    }),
  )
  const running = parts.move()
  return {
    description:
      `The peer is ${PINS.join(', ')} with its local server on SQLite; telemetry, UI and info logs are off. ` +
      'Its flow is called in a warm process, with no deployment or worker in between, and has no sandbox.',
    chain: (steps, forked) =>
      checkedChain(steps, async (x) => (await postJson<{ x: unknown }>(flows.url, { x, steps, forked })).x),
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  }
}
