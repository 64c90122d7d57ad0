import { QueryClient } from '@tanstack/react-query'
import { ApiClient, ApiError } from '../../client/api-client'
import { askToSignIn, currentSession } from './session'

export async function reach(path: string, init: RequestInit): Promise<Response> {
  try {
    return await fetch(path, init)
  } catch (cause) {
    if (init.signal?.aborted) throw cause
    throw new Error('The server does not answer. Check that "toolcrib serve" is running.', { cause })
  }
}

/** What a stranger was refused once is not polled for. */
const closedToStrangers = new Set<string>()

/** On a team's server, a request that needs a sign-in waits for one, and is sent again. */
async function send(path: string, init: RequestInit): Promise<Response> {
  const session = currentSession()
  if (!session) return reach(path, init)
  const { user } = session
  const isReading = init.method === 'GET'
  if (user || !isReading || !closedToStrangers.has(path)) {
    const reply = await reach(path, {
      ...init,
      headers: { ...init.headers, ...(user && { 'X-Toolcrib-User': user }) },
    })
    if (reply.status !== 401) return reply
  }
  if (!user && isReading) closedToStrangers.add(path)
  const asks = !isReading || (user && !currentSession()?.declined)
  if (asks && (await askToSignIn())) return send(path, init)
  throw new ApiError(401, { message: `Sign in to ${isReading ? 'see' : 'do'} this.`, problems: [] })
}

export const api = new ApiClient(send)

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

/** For what a page starts from: fetched anew on each visit, and never changed under the person's hands. */
export const ONCE_PER_VISIT = {
  gcTime: 0,
  staleTime: Number.POSITIVE_INFINITY,
  structuralSharing: false,
  meta: { outlastsSession: true },
} as const

/** A stranger may now see more of everything. One whose session had ended goes on with the form that they had. */
export function refreshAfterSignIn(wasStranger: boolean): Promise<void> {
  return queryClient.invalidateQueries({
    predicate: ({ meta, state }) => wasStranger || !meta?.outlastsSession || state.data === undefined,
  })
}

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
