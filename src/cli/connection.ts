import { ApiClient, type Transport } from '../client/api-client'
import { isLoopback } from '../model/loopback'
import { messageOf } from '../model/refusal'
import { EXIT, Failure } from './failure'

export interface Connection {
  api: ApiClient
  close(): Promise<void>
}

/** The server that TOOLCRIB_URL names, else the one running on this home, else one inside this process. */
export async function connect(): Promise<Connection> {
  const { TOOLCRIB_URL: stated, TOOLCRIB_TOKEN: token } = process.env
  const url = stated ? serverAddress(stated) : (await import('../api/discovery')).runningServerUrl()
  if (url) return { api: new ApiClient(httpTransport(url, token?.trim())), close: async () => {} }
  const server = await (await import('../api/in-process')).openInProcess(token?.trim())
  return { api: new ApiClient(server.transport), close: () => server.close() }
}

/** Takes the dashboard's address or the API's. */
function serverAddress(text: string): string {
  const url = URL.parse(text.trim())
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new Failure(EXIT.wrongCall, `TOOLCRIB_URL is "${text}". Write it like http://127.0.0.1:7860.`)
  }
  return url.origin + url.pathname.replace(/(\/api)?\/*$/, '')
}

function httpTransport(base: string, token: string | undefined): Transport {
  if (token && !/^[!-~]+$/.test(token)) {
    throw new Failure(EXIT.wrongCall, 'TOOLCRIB_TOKEN holds a space or a special character. Copy it again.')
  }
  const isLocal = isLoopback(new URL(base).hostname)
  return async (path, init) => {
    const headers = new Headers(init.headers)
    if (token) headers.set('Authorization', `Bearer ${token}`)
    // A deploy or a job may be silent for longer than Bun waits by default.
    const options = { ...init, headers, timeout: false, proxy: isLocal ? (false as const) : undefined }
    const response = await fetch(base + path, options).catch((error: unknown) => {
      if (init.signal?.aborted) throw error
      const reason = (error as NodeJS.ErrnoException).code ?? messageOf(error)
      throw new Failure(
        EXIT.failed,
        `The server at ${base} does not answer (${reason}). Start it with "toolcrib serve", or check TOOLCRIB_URL.`,
      )
    })
    // Every answer of the API is JSON, an event stream, or a job's file.
    const type = response.headers.get('Content-Type') ?? ''
    if (!response.ok || /json|event-stream/.test(type) || response.headers.has('Content-Disposition'))
      return response
    throw new Failure(EXIT.failed, `What answers at ${base} is not a Toolcrib server. Check TOOLCRIB_URL.`)
  }
}
