import { messageOf } from '../model/refusal'
import { ProcessTable, signalEach } from './process-tree'
import { DRAIN_MS, waitAtMost } from './wait-at-most'

interface CommandOptions {
  seconds: number
  cwd?: string
  /** Added to this process's environment. */
  env?: Record<string, string | undefined>
}

export interface CommandResult {
  ok: boolean
  stdout: string
  /** Also says why, when the command could not start or ran out of time. */
  stderr: string
}

/** Runs one of the host's own programs to its end, with no shell. */
export async function runCommand(
  argv: string[],
  { seconds, cwd, env }: CommandOptions,
): Promise<CommandResult> {
  try {
    const child = Bun.spawn(argv, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] })
    const late = AbortSignal.timeout(seconds * 1000)
    const end = (): void => signalEach([child.pid, ...new ProcessTable().descendants(child.pid)], 'SIGKILL')
    late.addEventListener('abort', end)
    const printed = { stdout: '', stderr: '' }
    async function read(kind: keyof typeof printed): Promise<void> {
      const decoder = new TextDecoder()
      for await (const bytes of child[kind]) printed[kind] += decoder.decode(bytes, { stream: true })
    }
    const drained = Promise.allSettled([read('stdout'), read('stderr')])
    const code = await child.exited
    late.removeEventListener('abort', end)
    const stopped = late.aborted && code !== 0 ? `\nIt was killed; its time limit was ${seconds} s.` : ''
    await waitAtMost(DRAIN_MS, drained)
    return { ok: code === 0, stdout: printed.stdout, stderr: printed.stderr + stopped }
  } catch (error) {
    return { ok: false, stdout: '', stderr: messageOf(error) }
  }
}
