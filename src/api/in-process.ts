import { openEngine } from '../engine/engine'
import { readSettings } from '../engine/settings'
import { createApi } from './app'

export interface InProcessApi {
  transport(path: string, init: RequestInit): Promise<Response>
  /** Cancels the jobs that this process has not finished. */
  close(): Promise<void>
}

/** The same API with no port, for a command on a home that has no server. */
export async function openInProcess(): Promise<InProcessApi> {
  const engine = await openEngine(readSettings(), 'command', (text) => console.error(text))
  const app = createApi(engine)
  return {
    transport: async (path, init) => app.fetch(new Request(`http://localhost${path}`, init)),
    close: () => engine.close(),
  }
}
