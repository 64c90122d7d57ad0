const REPLY_LIMIT_MS = 120_000

/** The body of a 2xx reply. Any other reply, or none in time, ends the benchmark. */
export async function request(url: string, init: RequestInit = {}): Promise<string> {
  const response = await fetch(url, { ...init, signal: AbortSignal.timeout(REPLY_LIMIT_MS) })
  const body = await response.text()
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${body}`)
  return body
}

export async function postJson<Reply>(url: string, body: unknown): Promise<Reply> {
  const headers = { 'Content-Type': 'application/json' }
  return JSON.parse(await request(url, { method: 'POST', headers, body: JSON.stringify(body) }))
}
