import { EventSourceParserStream } from 'eventsource-parser/stream'
import type { ErrorDetail } from '../api/schemas/common'
import { parseJson, writeJson } from '../model/json'
import { isRecord } from '../model/values/value'

/** A reply that is not 2xx. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly detail: ErrorDetail,
  ) {
    super(detail.message)
  }
}

/** Sends a request for a path that starts with `/api`: over the network, or to a server in this process. */
export type Transport = (path: string, init: RequestInit) => Promise<Response>

type Query = Record<string, string | number | boolean | undefined>

export interface RequestOptions {
  query?: Query
  /** Sent as JSON, unless it is `FormData`, a file, or a stream that `headers` describe. */
  body?: unknown
  headers?: Record<string, string>
  signal?: AbortSignal
  /** For a route that deploys or validates: is given the log of slow steps, such as a build, as it comes. */
  onLog?(text: string): void
}

/**
 * Escapes each value as one path segment.
 * @example apiPath`/packages/${name}/versions`
 */
export function apiPath(parts: TemplateStringsArray, ...segments: string[]): string {
  return String.raw({ raw: parts }, ...segments.map(encodeURIComponent))
}

/** The HTTP API as the command line and the dashboard use it. Paths are relative to `/api`. */
export class ApiClient {
  constructor(private readonly transport: Transport) {}

  get<T>(path: string, options?: RequestOptions): Promise<T> {
    return this.json('GET', path, options)
  }

  post<T>(path: string, options?: RequestOptions): Promise<T> {
    return this.json('POST', path, options)
  }

  async json<T>(method: string, path: string, options?: RequestOptions): Promise<T> {
    if (!options?.onLog) return parseJson<T>(await (await this.send(method, path, options)).text())
    const headers = { ...options.headers, Accept: 'text/event-stream' }
    const response = await this.send(method, path, { ...options, headers })
    for await (const { event, data } of readEvents<LoggedReply<T>>(response)) {
      if (event === 'log') options.onLog(data.text)
      else if (data.status < 300) return data.body
      else throw new ApiError(data.status, data.body.detail)
    }
    throw new ApiError(502, { message: 'The server stopped before it had finished.', problems: [] })
  }

  async send(method: string, path: string, options: RequestOptions = {}): Promise<Response> {
    // A URL drops such a segment, so that deleting the secret `..` would delete its package.
    const dots = /\/(\.\.?)(?:\/|$)/.exec(path)?.[1]
    if (dots) throw new ApiError(404, { message: `"${dots}" is not a name or an id.`, problems: [] })
    const { query, body, headers, signal } = options
    const init: RequestInit = { method, headers, signal }
    if (body instanceof FormData || body instanceof Blob || body instanceof ReadableStream) init.body = body
    else if (body !== undefined) {
      init.body = writeJson(body)
      init.headers = { ...headers, 'Content-Type': 'application/json' }
    }
    const response = await this.transport(`/api${path}${queryString(query)}`, init)
    if (!response.ok) throw new ApiError(response.status, await detailOf(response))
    return response
  }

  /** Yields server-sent events until the server closes the stream. */
  async *events<T extends { event: string; data: unknown }>(
    path: string,
    options?: RequestOptions,
  ): AsyncGenerator<T> {
    yield* readEvents<T>(await this.send('GET', path, options), options?.signal)
  }
}

type LoggedReply<T> =
  | { event: 'log'; data: { text: string } }
  | { event: 'end'; data: { status: number; body: T & { detail: ErrorDetail } } }

async function* readEvents<T>({ body }: Response, signal?: AbortSignal): AsyncGenerator<T> {
  if (!body) return
  // A server in this process does not end its stream on the request's signal.
  const reader = body
    .pipeThrough(new TextDecoderStream(), { signal })
    .pipeThrough(new EventSourceParserStream())
    .getReader()
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      yield { event: next.value.event, data: parseJson(next.value.data) } as T
    }
  } finally {
    await reader.cancel().catch(() => {})
  }
}

function queryString(query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, String(value)]],
  )
  return pairs.length === 0 ? '' : `?${new URLSearchParams(pairs)}`
}

async function detailOf(response: Response): Promise<ErrorDetail> {
  const body: unknown = await response.json().catch(() => null)
  if (isRecord(body) && isRecord(body.detail)) return body.detail as unknown as ErrorDetail
  if (isRecord(body) && typeof body.error === 'string') return { message: body.error, problems: [] }
  // A proxy or another program answered.
  return { message: `The server answered ${response.status} ${response.statusText}.`, problems: [] }
}
