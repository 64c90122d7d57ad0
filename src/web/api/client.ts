import { QueryClient } from '@tanstack/react-query'
import { ApiClient, ApiError } from '../../client/api-client'

export const api = new ApiClient(async (path, init) => {
  try {
    return await fetch(path, init)
  } catch (cause) {
    if (init.signal?.aborted) throw cause
    throw new Error('The server does not answer. Check that "toolcrib serve" is running.', { cause })
  }
})

export const queryClient = new QueryClient({
  defaultOptions: {
    // The server is often on this machine, so it answers even when the browser is offline.
    queries: {
      networkMode: 'always',
      retry: (failures, error) => !(error instanceof ApiError) && failures < 1,
    },
    mutations: { networkMode: 'always' },
  },
})

/** A multipart body, with the file last so that the server can stream it. */
export async function fileBody(file: File, fields: Record<string, string> = {}): Promise<FormData> {
  // A browser refuses a file that changed after it was picked, and `fetch` would blame the network.
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch((cause: unknown) => {
      throw new Error(`${file.name} has changed or moved since you chose it. Choose it again.`, { cause })
    })
  const body = new FormData()
  for (const [name, value] of Object.entries(fields)) body.set(name, value)
  body.set('file', file)
  return body
}
