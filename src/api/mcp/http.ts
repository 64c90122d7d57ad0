import { createMcpHandler } from '@modelcontextprotocol/server'
import { ApiClient } from '../../client/api-client'
import { ListedUnits } from './listed-units'
import { createMcpServer } from './server'

export type Fetch = (request: Request) => Response | Promise<Response>

/** These describe one message. All others say who is calling, and go along with each request made for them. */
const OF_THE_MESSAGE = /^(content-|accept|mcp-|transfer-encoding$|last-event-id$|expect$)/

/** With no sessions, a list that any client read may be the one that a call was written from. */
const listed = new ListedUnits()

function clientFor(request: Request, fetch: Fetch): ApiClient {
  const callers = [...request.headers].filter(([name]) => !OF_THE_MESSAGE.test(name))
  return new ApiClient(async (path, init) => {
    const headers = [...callers, ...new Headers(init.headers)]
    return fetch(new Request(new URL(path, request.url).href, { ...init, headers }))
  })
}

/** Answers one request with a server made for it alone, so that any server of several can take the next. */
export function answerMcp(
  request: Request,
  fetch: Fetch,
  { waitSeconds, maxBytes }: { waitSeconds?: number; maxBytes: number },
): Promise<Response> {
  const create = () => createMcpServer(clientFor(request, fetch), { waitSeconds, listed })
  return createMcpHandler(create, { maxRequestBodySize: maxBytes }).fetch(request)
}
