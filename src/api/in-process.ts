import { openEngine } from '../engine/engine'
import { createApi } from './app'
import { reopenable } from './reopenable'
import { commandSettings } from './team/start'

export interface InProcessApi {
  transport(path: string, init: RequestInit): Promise<Response>
  /** Cancels the jobs that this process has not finished. */
  close(): Promise<void>
}

/** The same API with no port, for a command on a home that has no server. */
export async function openInProcess(token?: string): Promise<InProcessApi> {
  const settings = await commandSettings(token)
  const { door, close } = await reopenable(
    (whileClosed) => openEngine(settings, 'command', (text) => console.error(text), whileClosed),
    createApi,
  )
  return {
    transport: async (path, init) => {
      const request = new Request(`http://localhost${path}`, init)
      if (settings.team) request.headers.set('Authorization', `Bearer ${token}`)
      return (await door()).fetch(request)
    },
    close,
  }
}
