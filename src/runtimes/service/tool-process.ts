import type { Limits } from '../../model/limits'
import { messageOf } from '../../model/refusal'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { removeTree } from '../../sources/remove-tree'
import { ListeningProcess } from '../listening/listening-process'
import type { Call, Reply } from '../listening/loopback-client'
import { TooLate } from '../not-after'
import type { Target } from '../runtime'
import { Artifacts } from './artifacts'
import { entryOf, type Launch } from './launch'
import { LogAudience } from './log-audience'
import { encodeRun, type RunRequest } from './run-request'
import { hashOfSchema } from './schema-hash'
import { ToolFault } from './tool-fault'
import { readEvents, readJsonReply, type StreamEvent } from './tool-replies'

const START_SECONDS = 30
export const GRACE_SECONDS = 5
const SCHEMA_SECONDS = 10
/** A connection breaks a moment before its process is seen to be gone. */
const EXIT_WAIT_MS = 500

/** What uvicorn says of its own start, and of each successful call of ours. */
const CHATTER =
  /^INFO: +(Started server process|Waiting for application startup|Application startup complete|Uvicorn running on|127\.0\.0\.1:\d+ - "(GET|POST) \S+ HTTP\/1\.1" (2\d\d|404)).*\n/gm

/** One running tool, and the calls of its HTTP contract. What the tool does wrong is thrown as a `ToolFault`. */
export class ToolProcess {
  readonly process: ListeningProcess
  readonly artifacts: Artifacts
  readonly audience = new LogAudience()
  /** It has answered `/healthz`. */
  isHealthy = false
  private starting: Promise<void> | null = null

  constructor(
    readonly launch: Launch,
    private readonly target: Target,
    private readonly limits: Limits,
  ) {
    this.artifacts = new Artifacts(launch, target.definition.name, limits, this.audience)
    this.process = new ListeningProcess(
      launch.commandFor,
      (entry) => this.audience.tell(entry),
      (chunk) => chunk.replace(CHATTER, ''),
    )
  }

  /** The last 64 KiB that it printed. */
  get log(): string {
    return this.process.tail.text
  }

  /** Resolves when `/healthz` answers. */
  ready(): Promise<void> {
    this.starting ??= this.process.awaitHealth('/healthz', START_SECONDS).then(async (health) => {
      this.isHealthy = health === 'healthy'
      if (this.isHealthy) return this.launch.validating ? undefined : this.noteDrift()
      this.process.kill()
      const ending = await this.process.gone
      const message =
        health === 'exited'
          ? `The tool ended with ${ending} before it was healthy.`
          : `The tool was not healthy after ${START_SECONDS} s. It must listen on 127.0.0.1 at the port that --port gives, and answer GET /healthz with 200.`
      throw new ToolFault('StartFailed', message)
    })
    return this.starting
  }

  schema(): Promise<Value> {
    return this.getJson('/schema', AbortSignal.timeout(SCHEMA_SECONDS * 1000))
  }

  getJson(path: string, signal: AbortSignal): Promise<Value> {
    return this.call(path, { signal }, (reply, name) => readJsonReply(reply, name, this.limits))
  }

  /** The reply of `/run`, as it came. `artifacts.begin` gives the request's folder. */
  async run(request: RunRequest, signal?: AbortSignal, notAfter?: number): Promise<Values> {
    const call = { ...(await encodeRun(this.target.fn, request)), signal, notAfter }
    const outputs = await this.call('/run', call, (reply) => readJsonReply(reply, '/run', this.limits))
    if (isRecord(outputs)) return outputs
    throw new ToolFault('BadOutput', 'The reply of /run must be a JSON object, with a key for each output.')
  }

  /** Reads `/stream` until it closes, or `onEvent` gives `stop`. False when the tool has no stream for this run. */
  stream(
    runId: string,
    onEvent: (event: StreamEvent) => 'more' | 'stop',
    signal?: AbortSignal,
  ): Promise<boolean> {
    const call = { signal, headers: { Accept: 'text/event-stream' } }
    return this.call(`/stream?run_id=${encodeURIComponent(runId)}`, call, async (reply) => {
      if ([404, 405].includes(reply.statusCode)) {
        reply.resume()
        return false
      }
      if (reply.statusCode >= 300) await readJsonReply(reply, '/stream', this.limits)
      for await (const event of readEvents(reply, this.limits)) if (onEvent(event) === 'stop') break
      return true
    })
  }

  /** False when the tool has no `/cancel`. */
  async cancel(runId: string): Promise<boolean> {
    const path = `/cancel?run_id=${encodeURIComponent(runId)}`
    const status = await this.process.http.statusOf(path, GRACE_SECONDS, 'POST')
    return status !== 404 && status !== 405
  }

  /** Sends a request and reads its reply. An abort is thrown as it is. */
  async call<T>(path: string, call: Call, read: (reply: Reply, name: string) => Promise<T>): Promise<T> {
    const name = path.replace(/\?.*/, '')
    try {
      return await read(await this.process.http.send(path, call), name)
    } catch (error) {
      if (error instanceof ToolFault || error instanceof TooLate) throw error
      call.signal?.throwIfAborted()
      const ending = await Promise.race([this.process.gone, Bun.sleep(EXIT_WAIT_MS)])
      if (!this.process.alive)
        throw new ToolFault(
          'Crash',
          `The tool ended with ${ending ?? (await this.process.gone)} during ${name}.`,
        )
      throw new ToolFault('ToolError', `The tool broke off ${name} before its end (${messageOf(error)}).`)
    }
  }

  /** SIGTERM, then SIGKILL, and its folders are removed. Tells whether it had to be killed. */
  async stop(): Promise<{ killed: boolean }> {
    if (!this.isHealthy) this.process.kill()
    // uvicorn waits for open connections.
    this.process.http.close()
    const stopped = await this.process.stop(GRACE_SECONDS)
    try {
      removeTree(this.launch.root)
    } catch {
      // The whole scratch folder goes when this process ends, or at the next start.
    }
    return stopped
  }

  /** Drift fails the validator. Here it only goes into the log of the jobs that wait for the start. */
  private async noteDrift(): Promise<void> {
    const { schemaHash } = entryOf(this.target.fn)
    const note = await this.schema().then(
      (schema) => (hashOfSchema(schema) === schemaHash ? null : '/schema differs from tool.json.'),
      messageOf,
    )
    if (note) this.audience.tell({ kind: 'stderr', chunk: `[${note}]\n` })
  }
}
