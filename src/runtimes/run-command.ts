import { messageOf } from '../model/refusal'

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
    const child = Bun.spawn(argv, {
      cwd,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: seconds * 1000,
      killSignal: 'SIGKILL',
    })
    const [stdout, stderr, code] = await Promise.all([
      new Response(child.stdout).text(),
      new Response(child.stderr).text(),
      child.exited,
    ])
    const stopped = child.signalCode === 'SIGKILL' ? `\nIt was killed; its time limit was ${seconds} s.` : ''
    return { ok: code === 0, stdout, stderr: stderr + stopped }
  } catch (error) {
    return { ok: false, stdout: '', stderr: messageOf(error) }
  }
}
