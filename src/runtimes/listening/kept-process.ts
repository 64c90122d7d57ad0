import { closeSync, openSync, rmSync } from 'node:fs'
import type { LogEntry } from '../../model/job'
import { ProcessTable, signalEach } from '../process-tree'
import { DRAIN_MS, waitAtMost } from '../wait-at-most'
import { LogTail } from './log-tail'

/**
 * Becomes the command, and leaves a keeper in its process group. The keeper waits on a pipe from this process,
 * which closes however this process ends, and then kills the group, and the command's descendants that left it.
 * Those whose parent died first are no longer below it, so on Linux they are known by a mark that they inherit.
 */
const WITH_KEEPER = `exec 9<&0 </dev/null
below() { for child in $(pgrep -P $1); do echo $child; below $child; done; }
marked() { grep -lsxzF "TOOLCRIB_PROCESS=$0" /proc/[0-9]*/environ | cut -d/ -f3; }
( (trap '' TERM; read -r _ <&9; kill -s KILL $(below $$; marked) 0) >/dev/null 2>&1 & )
[ "$0" = unmarked ] || export TOOLCRIB_PROCESS="$0"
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

/** While its promise is pending nothing more is read, and a process that fills the pipe waits. */
export type OnOutput = (entry: LogEntry) => void | Promise<void>

/** A process, and all that it starts, that never outlives this one. */
export class KeptProcess {
  readonly pid: number
  readonly tail = new LogTail()
  /** Resolves once it has ended and its output has been read, with how: `exit code 3`, `signal SIGKILL`. */
  readonly gone: Promise<string>
  alive = true
  private readonly child: Bun.Subprocess<'pipe', 'pipe', 'pipe'>
  private readonly isWrapper: boolean
  private stopping: Promise<{ killed: boolean }> | null = null

  constructor(
    command: () => Command,
    private readonly onOutput: OnOutput,
    /** Takes out of the output what nobody needs to see. */
    private readonly tidy: (chunk: string) => string = (chunk) => chunk,
    /** Called when it is gone, or could not be started. */
    onOver: () => void = () => {},
  ) {
    const descriptors: number[] = []
    try {
      const { argv, env, cwd, handedFile, isWrapper = false } = command()
      this.isWrapper = isWrapper
      if (handedFile) {
        descriptors.push(openSync(handedFile, 'r'))
        rmSync(handedFile)
      }
      // A sandbox takes all its processes with it, and needs no mark.
      const mark = isWrapper ? 'unmarked' : crypto.randomUUID()
      this.child = Bun.spawn(['/bin/sh', '-c', WITH_KEEPER, mark, ...argv], {
        env,
        cwd,
        detached: true,
        stdio: ['pipe', 'pipe', 'pipe', ...descriptors],
      })
    } catch (error) {
      onOver()
      throw error
    } finally {
      for (const descriptor of descriptors) closeSync(descriptor)
    }
    this.pid = this.child.pid
    this.gone = this.awaitEnd(onOver)
  }

  /** Null while it runs, and when a signal ended it. */
  get exitCode(): number | null {
    return this.child.exitCode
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

  private async awaitEnd(onOver: () => void): Promise<string> {
    const drained = Promise.allSettled([this.read('stdout'), this.read('stderr')])
    await this.child.exited
    this.alive = false
    // The keeper now ends whatever is left in the group.
    await Promise.try(() => this.child.stdin.end()).catch(() => {})
    await waitAtMost(DRAIN_MS, drained)
    onOver()
    const { signalCode, exitCode } = this.child
    return signalCode ? `signal ${signalCode}` : `exit code ${exitCode}`
  }
}
