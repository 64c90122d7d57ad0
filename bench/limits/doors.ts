import { basename } from 'node:path'
import { multipart } from '../../src/cli/multipart'
import { ApiClient, ApiError, type RequestOptions } from '../../src/client/api-client'
import { BARE_COMMAND, environmentFor } from '../support/toolcrib'
import { Watchdog } from './capped'

export interface Answer {
  isRefused: boolean
  text: string
}

export type Framing = 'declared' | 'chunked'

/** The ways to send something to one server. */
export class Doors {
  readonly api: ApiClient
  /** Of the commands so far. */
  commandPeakMb = 0

  constructor(
    url: string,
    private readonly home: string,
  ) {
    this.api = new ApiClient((path, init) => fetch(url + path, init))
  }

  /** Sends a file as the body. */
  json(path: string, file: string, framing: Framing = 'declared'): Promise<Answer> {
    const body = framing === 'declared' ? Bun.file(file) : unsized(Bun.file(file).stream())
    return this.post(path, { body, headers: { 'Content-Type': 'application/json' } })
  }

  form(path: string, file: string, framing: Framing = 'declared'): Promise<Answer> {
    const form = multipart({ name: basename(file), content: Bun.file(file) }, { var_name: 'file' })
    if (framing === 'chunked') delete form.headers?.['Content-Length']
    return this.post(path, form)
  }

  async post(path: string, options: RequestOptions): Promise<Answer> {
    try {
      return { isRefused: false, text: await (await this.api.send('POST', path, options)).text() }
    } catch (error) {
      if (!(error instanceof ApiError) || error.status >= 500) throw error
      return { isRefused: true, text: JSON.stringify(error.detail) }
    }
  }

  async command(...args: string[]): Promise<Answer> {
    const child = Bun.spawn([...BARE_COMMAND, ...args], { env: environmentFor(this.home), stderr: 'pipe' })
    using watchdog = new Watchdog(child.pid)
    const [stdout, stderr] = await Promise.all([
      new Response(child.stdout).text(),
      new Response(child.stderr).text(),
      child.exited,
    ])
    this.commandPeakMb = Math.max(this.commandPeakMb, watchdog.peakMb)
    if (child.signalCode) throw new Error(`The command was ended by ${child.signalCode}.`)
    return { isRefused: child.exitCode !== 0, text: stdout + stderr }
  }
}

/** Bun would find the size of a file's own stream, and declare it. */
const unsized = (stream: ReadableStream): ReadableStream => stream.pipeThrough(new TransformStream())
