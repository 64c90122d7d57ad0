import type { LogEntry } from '../../model/job'
import { writeJson } from '../../model/json'
import { LogTail } from '../listening/log-tail'
import { killGroup, ProcessTable, signalEach } from '../process-tree'
import { DRAIN_MS, waitAtMost } from '../wait-at-most'
import type { Workspace } from '../workspace/workspace'
import { FrameReader, TAG, toFrame } from './frames'
import type { Launch } from './launch'
import { RunnerSocket } from './runner-socket'

const KEPT_OUTPUT_CHARACTERS = 4000
/** The longest log frame: a pipe's whole content. */
const LONGEST_LOG_FRAME = 1 << 20

/** How the runner answered a request. */
export type Answer =
  | { kind: 'result'; json: string; touchedWorkspace: boolean }
  | { kind: 'too large' }
  /** `code` is an exit code, a signal's number with a minus, or null when the parent itself is gone. */
  | { kind: 'died'; code: number | null; lastOutput: string }

interface Listener {
  /** Awaited once the runner is ready, which may take long. The request is dropped if it kills the runner. */
  beforeSend?(): Promise<number>
  onReady(): void
  onLog(entry: LogEntry): void
}

interface Request extends Listener {
  resolve(answer: Answer): void
}

/** One Python parent with its workspace. It serves one request at a time. */
export class RunnerProcess {
  readonly pid: number
  readonly workspace: Workspace
  readonly sandboxed: boolean
  alive = true
  private ready = false
  private readonly child: Bun.Subprocess<'ignore', 'ignore', 'pipe'>
  private readonly socket: RunnerSocket
  private readonly gone: Promise<void>
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() }
  private request: Request | null = null
  private held: string | null = null
  private unrequested: Answer | null = null
  private lastOutput = new LogTail(KEPT_OUTPUT_CHARACTERS)

  constructor(
    { argv, env, workspace, surroundings }: Launch,
    plan: object,
    readonly origin: { folder: string; interpreter: string },
    mostResultBytes: number,
  ) {
    this.workspace = workspace
    this.sandboxed = surroundings.sandboxed
    // Detached, so that Ctrl+C in the terminal reaches the server, which decides what a job is told.
    this.child = Bun.spawn(argv, {
      env,
      cwd: workspace.root,
      detached: true,
      stdio: ['ignore', 'ignore', 'pipe', 'socket-fd'],
    })
    this.pid = this.child.pid
    const reader = new FrameReader(Math.max(mostResultBytes, LONGEST_LOG_FRAME), (tag, payload) =>
      this.receive(tag, payload),
    )
    this.socket = new RunnerSocket(this.child.stdio[3] as number, (chunk) => reader.push(chunk))
    this.socket.write(toFrame(writeJson({ ...plan, ...surroundings })))
    this.gone = this.awaitEnd()
  }

  send(json: string, listener: Listener): Promise<Answer> {
    if (this.unrequested) return Promise.resolve(this.unrequested)
    return new Promise((resolve) => {
      this.request = { ...listener, resolve }
      // Held back until the runner is ready, or it would read the request along with its plan.
      this.held = json
      if (this.ready) this.sendHeld()
    })
  }

  kill(): void {
    this.alive = false
    if (this.child.exitCode !== null || this.child.signalCode !== null) return
    // A sandbox takes all its processes with it.
    if (!this.sandboxed) signalEach(new ProcessTable().descendants(this.pid), 'SIGKILL')
    killGroup(this.child)
  }

  /** Resolves once nothing can write to the workspace any more. */
  end(): Promise<void> {
    this.kill()
    return this.gone
  }

  async dispose(): Promise<void> {
    await this.end()
    try {
      this.workspace.remove()
    } catch {
      // The whole scratch folder goes when this process ends, or at the next start.
    }
  }

  private sendHeld(): void {
    const { held, request } = this
    if (!held || !request) return
    this.held = null
    const write = (notAfter?: number): void => {
      if (!this.alive) return
      // The runner checks the time, as this process may stand still even here.
      this.socket.write(toFrame(notAfter ? `{"notAfter":${notAfter},${held.slice(1)}` : held))
      this.lastOutput = new LogTail(KEPT_OUTPUT_CHARACTERS)
      request.onReady()
    }
    if (request.beforeSend) request.beforeSend().then(write, () => this.kill())
    else write()
  }

  private receive(tag: string, payload: Buffer | null): void {
    if (payload === null) {
      this.kill()
      this.answer({ kind: 'too large' })
    } else if (tag === TAG.result || tag === TAG.resultWithFiles) {
      if (!this.ready) this.alive = false // The import failed.
      this.answer({ kind: 'result', json: payload.toString(), touchedWorkspace: tag === TAG.resultWithFiles })
    } else if (tag === TAG.stdout || tag === TAG.stderr) {
      const kind = tag === TAG.stdout ? 'stdout' : 'stderr'
      const chunk = this.decoders[kind].decode(payload, { stream: true })
      if (kind === 'stderr') this.lastOutput.add(chunk)
      if (this.ready && chunk !== '') this.request?.onLog({ kind, chunk })
    } else if (tag === TAG.ready) {
      this.ready = true
      this.sendHeld()
    } else {
      this.alive = false
      this.answer({ kind: 'died', code: Number(payload.toString()), lastOutput: this.lastOutput.text })
    }
  }

  private answer(answer: Answer): void {
    const { request } = this
    this.request = null
    if (!request) this.unrequested ??= answer
    // Half a character must not reach the next job's log.
    for (const kind of ['stdout', 'stderr'] as const) {
      const chunk = this.decoders[kind].decode()
      if (chunk !== '') request?.onLog({ kind, chunk })
    }
    request?.resolve(answer)
  }

  private async awaitEnd(): Promise<void> {
    const drained = (async () => {
      for await (const bytes of this.child.stderr) this.lastOutput.add(Buffer.from(bytes).toString())
    })()
    await this.child.exited
    this.alive = false
    await waitAtMost(DRAIN_MS, Promise.all([this.socket.closed, drained]))
    await this.socket.close()
    this.answer({ kind: 'died', code: null, lastOutput: this.lastOutput.text })
  }
}
