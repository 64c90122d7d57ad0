import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import type { ContainerSettings } from '../context'
import { signalEach } from '../process-tree'
import { type CommandResult, runCommand } from '../run-command'
import { DRAIN_MS, waitAtMost } from '../wait-at-most'

const NAMES = ['podman', 'docker'] as const
const ANSWER_SECONDS = 120
const LAST_LINES = 30
const KEPT_CHARACTERS = 16_000

const INSTALL_ADVICE =
  'Install podman (Debian and Ubuntu: sudo apt-get install podman; macOS: brew install podman) or Docker.'

/** The command line of podman or Docker, which share every command that is used here. */
export class ContainerEngine {
  constructor(
    readonly name: (typeof NAMES)[number],
    readonly program: string,
    readonly version: string,
    /** The container's root is then the user who runs Toolcrib. */
    readonly rootless: boolean,
  ) {}

  run(args: string[], seconds = ANSWER_SECONDS): Promise<CommandResult> {
    return runCommand([this.program, ...args], { seconds })
  }

  /** Gives the standard output. `failure` starts the sentence of the refusal. */
  async require(args: string[], failure: string, seconds?: number): Promise<string> {
    const { ok, stdout, stderr } = await this.run(args, seconds)
    if (!ok) throw refusalWithLog(failure, stderr)
    return stdout.trim()
  }

  /** A build or a pull, with its output shown as it comes. */
  async follow(args: string[], failure: string, { cwd, limits, onLog, signal }: Following): Promise<void> {
    signal.throwIfAborted()
    // In a group of its own, since the engine's helpers must end with it.
    const child = Bun.spawn([this.program, ...args], {
      cwd,
      env: { ...process.env, BUILDKIT_PROGRESS: 'plain' },
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    })
    const late = AbortSignal.timeout(limits.buildSeconds * 1000)
    const stop = AbortSignal.any([signal, late])
    const end = (): void => signalEach([-child.pid], 'SIGKILL')
    stop.addEventListener('abort', end)
    let log = ''
    async function show(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<void> {
      for await (const text of stream.pipeThrough(new TextDecoderStream())) {
        log = (log + text).slice(-KEPT_CHARACTERS)
        onLog(text)
      }
    }
    const shown = Promise.all([show(child.stdout), show(child.stderr)])
    const code = await child.exited
    stop.removeEventListener('abort', end)
    await waitAtMost(DRAIN_MS, shown)
    if (code === 0) return
    if (late.aborted) log += `\nIt took more seconds than ${describeLimit(limits, 'buildSeconds')}.`
    throw refusalWithLog(failure, log)
  }
}

export interface Following {
  cwd: string
  limits: Limits
  signal: AbortSignal
  onLog(text: string): void
}

/** An engine says why last, so that line joins the message, and the lines before it are the details. */
export function refusalWithLog(failure: string, log: string): Refusal {
  const lines = Bun.stripANSI(log)
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '')
    .slice(-LAST_LINES)
  const problems = lines.length > 1 ? lines.map((message) => ({ path: '', message })) : []
  const reason = lines.at(-1)?.replace(/^error: /i, '') ?? 'the engine gave no reason.'
  return new Refusal('invalid', `${failure}: ${reason}`, { problems })
}

/** The first engine that answers. The refusal says what to install or start. */
export async function findEngine(wanted: ContainerSettings['engine']): Promise<ContainerEngine> {
  if (wanted === 'off') {
    throw new Refusal('invalid', 'Images need podman or Docker, but TOOLCRIB_CONTAINER_ENGINE is off.')
  }
  const names = wanted === 'auto' ? NAMES : [wanted]
  const faults: string[] = []
  for (const name of names) {
    const program = Bun.which(name, { PATH: process.env.PATH })
    if (!program) continue
    const { ok, stdout, stderr } = await runCommand([program, 'info', '--format', '{{json .}}'], {
      seconds: 30,
    })
    const engine = ok && readInfo(program, stdout)
    if (engine) return engine
    faults.push(refusalWithLog(`${name} is installed, but does not answer`, stderr).message)
  }
  const missing =
    wanted === 'auto'
      ? 'neither is installed'
      : `${wanted}, which TOOLCRIB_CONTAINER_ENGINE names, is not installed`
  const reason = faults.join('; ') || `${missing}. ${INSTALL_ADVICE}`
  throw new Refusal('invalid', `Images need podman or Docker, but ${reason}`)
}

/** Goes by the answer, as `docker` may be podman under another name. */
function readInfo(program: string, json: string): ContainerEngine | null {
  try {
    const { host, version, ServerVersion, SecurityOptions } = JSON.parse(json)
    if (host) return new ContainerEngine('podman', program, version.Version, host.security.rootless)
    if (!ServerVersion) return null
    return new ContainerEngine('docker', program, ServerVersion, /rootless/.test(String(SecurityOptions)))
  } catch {
    return null
  }
}
