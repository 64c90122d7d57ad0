import { join } from 'node:path'
import { checkedCall, PACKAGE_FOLDER } from '../support/bolt'
import { postJson, request } from '../support/http'
import { installPeer } from '../support/install-peer'
import type { Call } from '../support/load'
import { type Server, startServer } from '../support/server'

const PIN = 'gradio==6.31.0'

export async function startGradio(): Promise<Server & { description: string }> {
  const python = installPeer('gradio', [PIN])
  const env = {
    ...process.env,
    PYTHONPATH: PACKAGE_FOLDER,
    GRADIO_ANALYTICS_ENABLED: 'False',
    HF_HUB_OFFLINE: '1',
  }
  const server = await startServer([python, '-B', '-u', join(import.meta.dir, 'gradio_app.py')], env)
  const description =
    `The peer is ${PIN} with analytics off and its other settings as they come, ` +
    'called as its own API page says: a POST, then a GET of the result.'
  return { ...server, description }
}

export function gradioCall({ url }: Server): Call {
  const endpoint = `${url}/gradio_api/call/predict`
  return checkedCall(async ({ diameter, pitch, force }) => {
    const { event_id } = await postJson<{ event_id: string }>(endpoint, { data: [diameter, pitch, force] })
    const events = await request(`${endpoint}/${event_id}`)
    const data = /^event: complete\ndata: (.*)$/m.exec(events)?.[1]
    return data === undefined ? events : JSON.parse(data)[0]
  })
}
