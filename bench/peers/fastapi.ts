import { execFileSync } from 'node:child_process'
import { checkedCall, PACKAGE_FOLDER } from '../support/bolt'
import { postJson } from '../support/http'
import { installPeer } from '../support/install-peer'
import type { Call } from '../support/load'
import { type Server, startServer } from '../support/server'

const PINS = ['fastapi==0.168.3', 'uvicorn[standard]==0.58.0', 'pydantic==2.14.4']

export async function startFastApi(): Promise<Server & { description: string }> {
  const python = installPeer('fastapi', PINS)
  const pythonVersion = execFileSync(python, ['--version'], { encoding: 'utf8' }).trim()
  const options = ['--app-dir', import.meta.dir, '--host', '127.0.0.1', '--port', '0', '--no-access-log']
  const server = await startServer([python, '-B', '-m', 'uvicorn', 'fastapi_app:app', ...options], {
    ...process.env,
    PYTHONPATH: PACKAGE_FOLDER,
  })
  const description =
    `The peer is ${PINS.join(', ')} on ${pythonVersion}: one worker, access log off, a pydantic body. ` +
    'Targets are against the ordinary `def` endpoint, which runs in a thread; `async def` blocks the event loop.'
  return { ...server, description }
}

export function fastApiCall({ url }: Server, endpoint: 'def' | 'async-def'): Call {
  return checkedCall(
    async (inputs) => (await postJson<{ stress: unknown }>(`${url}/${endpoint}`, inputs)).stress,
  )
}
