import { closeSync, openSync, rmSync } from 'node:fs'
import type { LogEntry } from '../../model/job'
import { ProcessTable, signalEach } from '../process-tree'
import { type Port, takeFreePort } from './free-port'
import { LogTail } from './log-tail'
import { LoopbackClient } from './loopback-client'

const POLL_MS = 100
const PROBE_SECONDS = 1
/** A process that left its group could hold the pipes open for ever. */
const DRAIN_MS = 1000

/**
 * Becomes the command, and leaves a keeper in its process group. The keeper waits on a pipe from this process,
 * which closes however this process ends, and then kills the group, and the command's descendants that left it.
 */
const WITH_KEEPER = `exec 9<&0 </dev/null
below() { for child in $(cat /proc/$1/task/*/children || pgrep -P $1); do echo $child; below $child; done; }
( (trap '' TERM; read -r _ <&9; kill -s KILL $(below $$) 0) >/dev/null 2>&1 & )
exec "$@" 9<&-`

export interface Command {
  argv: string[]
  env: Record<string, string>
  cwd: string
  /** A file that the command gets open, as descriptor 3. It is then removed, as it may hold secrets. */
  handedFile?: string
  /** The command only wraps the real one, and would die of a SIGTERM without passing it on. */
  isWrapper?: boolean
}

export const isSuccess = (status: number | null): boolean => status !== null && status >= 200 && status < 300

export type Health = 'healthy' | 'exited' | 'silent'

/** A long-running process that serves HTTP on a loopback port. It never outlives this process. */
export class ListeningProcess {
  readonly pid: number
  readonly port: number
  readonly http: LoopbackClient
  readonly tail = new LogTail()
  /** Resolves once it has ended and its output has been read, with how: `exit code 3`, `signal SIGKILL`. */
  readonly gone: Promise<string>
  alive = true
  private readonly child: Bun.Subprocess<'pipe', 'pipe', 'pipe'>
  private readonly isWrapper: boolean
  private stopping: Promise<{ killed: boolean }> | null = null

  constructor(
    commandFor: (port: number) => Command,
    /** While its promise is pending nothing more is read, and a process that fills the pipe waits. */
    private readonly onOutput: (entry: LogEntry) => void | Promise<void>,
    /** Takes out of the output what nobody needs to see. */
    private readonly tidy: (chunk: string) => string = (chunk) => chunk,
  ) {
    const port = takeFreePort()
    const descriptors: number[] = []
    try {
      const { argv, env, cwd, handedFile, isWrapper = false } = commandFor(port.number)
      this.isWrapper = isWrapper
      if (handedFile) {
        descriptors.push(openSync(handedFile, 'r'))
        rmSync(handedFile)
      }
      this.child = Bun.spawn(['/bin/sh', '-c', WITH_KEEPER, 'toolcrib', ...argv], {
        env,
        cwd,
        detached: true,
        stdio: ['pipe', 'pipe', 'pipe', ...descriptors],
      })
    } catch (error) {
      port.release()
      throw error
    } finally {
      for (const descriptor of descriptors) closeSync(descriptor)
    }
    this.pid = this.child.pid
    this.port = port.number
    this.http = new LoopbackClient(this.port)
    this.gone = this.awaitEnd(port)
  }

  /** Asks until the probe is true. A path is true when it answers with a 2xx status. */
  async awaitHealth(probe: string | (() => Promise<boolean>), seconds: number): Promise<Health> {
    const deadline = performance.now() + seconds * 1000
    while (this.alive) {
      const answers =
        typeof probe === 'string' ? isSuccess(await this.http.statusOf(probe, PROBE_SECONDS)) : await probe()
      if (this.alive && answers) return 'healthy'
      if (performance.now() > deadline) return 'silent'
      await Bun.sleep(POLL_MS)
    }
    await this.gone
    return 'exited'
  }

  /** SIGTERM, then SIGKILL after the grace period. Tells whether that was needed. */
  stop(graceSeconds: number): Promise<{ killed: boolean }> {
    this.stopping ??= (async () => {
      let killed = false
      this.signal('SIGTERM')
      const timer = setTimeout(() => {
        killed = this.alive
        this.kill()
      }, graceSeconds * 1000)
      await this.gone
      clearTimeout(timer)
      return { killed }
    })()
    return this.stopping
  }

  kill(): void {
    this.signal('SIGKILL')
    this.alive = false
  }

  private signal(signal: 'SIGTERM' | 'SIGKILL'): void {
    if (!this.alive) return
    if (signal === 'SIGTERM' && !this.isWrapper) signalEach([-this.pid], signal)
    else
      signalEach(
        [...new ProcessTable().descendants(this.pid), ...(signal === 'SIGKILL' ? [-this.pid] : [])],
        signal,
      )
  }

  private async read(kind: LogEntry['kind']): Promise<void> {
    const decoder = new TextDecoder()
    for await (const bytes of this.child[kind]) {
      const chunk = this.tidy(decoder.decode(bytes, { stream: true }))
      if (chunk === '') continue
      this.tail.add(chunk)
      await this.onOutput({ kind, chunk })
    }
  }

  private async awaitEnd(port: Port): Promise<string> {
    const drained = Promise.allSettled([this.read('stdout'), this.read('stderr')])
    await this.child.exited
    this.alive = false
    // The keeper now ends whatever is left in the group.
    await Promise.try(() => this.child.stdin.end()).catch(() => {})
    let timer: Timer | undefined
    await Promise.race([drained, new Promise((resolve) => (timer = setTimeout(resolve, DRAIN_MS)))])
    clearTimeout(timer)
    port.release()
    const { signalCode, exitCode } = this.child
    return signalCode ? `signal ${signalCode}` : `exit code ${exitCode}`
  }
}
