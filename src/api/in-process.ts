import { openEngine } from '../engine/engine'
import { readSettings } from '../engine/settings'
import { createApi } from './app'
import { reopenable } from './reopenable'

export interface InProcessApi {
  transport(path: string, init: RequestInit): Promise<Response>
  /** Cancels the jobs that this process has not finished. */
  close(): Promise<void>
}

/** The same API with no port, for a command on a home that has no server. */
export async function openInProcess(): Promise<InProcessApi> {
  const { door, close } = await reopenable(
    (whileClosed) => openEngine(readSettings(), 'command', (text) => console.error(text), whileClosed),
    createApi,
  )
  return {
    transport: async (path, init) => (await door()).fetch(new Request(`http://localhost${path}`, init)),
    close,
  }
}
