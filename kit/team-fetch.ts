// Loaded before an app's own code on a team's server. Apps call TOES_URL with a bare `fetch`, so this sends
// those calls straight to the server that started the app, with the app's token. Other requests never get it.
const { TOES_URL, TOOLCRIB_URL, TOOLCRIB_TOKEN } = process.env
const plainFetch = globalThis.fetch

function teamFetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
  const url = URL.parse(input instanceof Request ? input.url : input)
  if (!url || (url.origin !== TOES_URL && url.origin !== TOOLCRIB_URL)) return plainFetch(input, init)
  const headers = new Headers(init?.headers ?? (input instanceof Request ? input.headers : undefined))
  if (!headers.has('Authorization')) headers.set('Authorization', `Bearer ${TOOLCRIB_TOKEN}`)
  const direct = TOOLCRIB_URL + url.pathname + url.search
  return plainFetch(input instanceof Request ? new Request(direct, input) : direct, { ...init, headers })
}

if (TOOLCRIB_URL && TOOLCRIB_TOKEN) globalThis.fetch = Object.assign(teamFetch, plainFetch)

export {}
