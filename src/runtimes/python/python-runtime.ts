import type { FunctionDefinition, Resources } from '../../model/definition'
import type { PythonEnvironment } from '../../model/environments/python'
import type { Check } from '../../model/report'
import { isRecord } from '../../model/values/value'
import type { RuntimeContext } from '../context'
import type { Execution, Runtime, Task } from '../runtime'
import { WarmPool } from '../warm-pool'
import { Environments } from './environments'
import type { HandlerInspection, Signature } from './inspection'
import { OLDEST_MINOR } from './interpreters'
import { planLaunch } from './launch'
import { type Lease, PythonJob } from './python-job'
import { type Failure, readFailure, readReply, toJobError } from './reply'
import { RunnerProcess } from './runner-process'
import type { PreparedPython, PythonRequest, PythonToolchain } from './toolchain'

interface Plan {
  mode: string
  module: string
  functions?: object[]
  /** Sent over the socket, since the sandbox program itself would see its environment. */
  secrets: Record<string, string>
}

// After a job a parent needs a moment to fork again. When jobs keep coming sooner, parents take turns.
const REFORK_MS = 1.5
const SPARE_AFTER = 5
const MOST_IN_TURN = 2

const moduleOf = (handler: string): string => handler.slice(0, handler.indexOf(':'))

/** Functions of one module with the same isolation and resources can use the same parents. */
function groupOf({ entry, resources }: FunctionDefinition): string | null {
  if (entry.kind !== 'python') return null
  return `${moduleOf(entry.handler)} ${entry.isolation} ${resources.cpu} ${resources.memoryMb}`
}

/** What a job leaves running in a reused process, such as a thread, must not meet another user's job. */
const reuserOf = ({ fn: { entry }, user }: Task): string | undefined =>
  entry.kind === 'python' && entry.isolation === 'reuse' ? user : undefined

export class PythonRuntime implements Runtime, PythonToolchain {
  readonly environments: Environments
  private readonly pool: WarmPool<RunnerProcess>
  private readonly leases = new WeakMap<
    FunctionDefinition,
    Lease & { folder: string; revision: string; user?: string }
  >()
  private readonly startingAhead = new Set<Promise<unknown>>()

  constructor(private readonly context: RuntimeContext) {
    this.environments = new Environments(
      context.home,
      context.scratch,
      context.limits,
      context.sharedEnvironments,
    )
    this.pool = new WarmPool(context.warmProcesses, context.warmSeconds)
  }

  prepare(folder: string, request: PythonRequest): Promise<PreparedPython> {
    void this.context.sandbox() // Whatever is prepared runs next, so the probe may as well begin.
    return this.environments.prepare(folder, request)
  }

  async inspect(
    folder: string,
    environment: PythonEnvironment,
    handlers: { handler: string; resources: Resources }[],
    secrets: Record<string, string>,
  ): Promise<Map<string, HandlerInspection>> {
    const found = new Map<string, HandlerInspection>()
    for (const [module, members] of Map.groupBy(handlers, ({ handler }) => moduleOf(handler))) {
      const resources = members
        .map((member) => member.resources)
        .reduce((a, b) => (b.memoryMb > a.memoryMb ? b : a))
      const runner = await this.launch(folder, environment, resources, { mode: 'inspect', module, secrets })
      const watch = this.context.supervisor.watch(runner, resources, () => {})
      const request = JSON.stringify({ handlers: members.map(({ handler }) => handler) })
      // The watch is never started, so the import has the time that a start has.
      const reply = readReply(await runner.send(request, { onReady() {}, onLog() {} }), this.context.limits)
      this.context.supervisor.unwatch(watch)
      this.pool.discard(runner)
      for (const { handler } of members) {
        found.set(
          handler,
          reply.error ? failed(watch.stop?.error ?? reply.error) : toInspection(reply.outputs[handler]),
        )
      }
    }
    return found
  }

  start(task: Task): Execution {
    let lease = this.leases.get(task.fn)
    const { folder, state } = task
    const user = reuserOf(task)
    if (lease?.folder !== folder || lease.revision !== state.revision || lease.user !== user) {
      lease = { ...this.leaseFor(task, user), folder, revision: state.revision, user }
      this.leases.set(task.fn, lease)
    }
    return new PythonJob(task, lease, this.context.supervisor, this.context.limits)
  }

  async release(folder: string): Promise<void> {
    await Promise.all(this.startingAhead)
    await this.pool.drain((runner) => runner.origin.folder === folder)
  }

  async diagnose(): Promise<Check[]> {
    const { interpreters, uv } = this.environments
    const found = await interpreters.all()
    const versions = [...new Set(found.map(({ version }) => version))].join(', ')
    return [
      {
        name: 'python',
        status: found.length > 0 ? 'pass' : 'fail',
        message:
          found.length > 0
            ? `Python ${versions}`
            : `No Python was found. Install 3.${OLDEST_MINOR} or later.`,
        details: found.map(({ version, executable }) => `${version}  ${executable}`).join('\n') || null,
      },
      {
        name: 'uv',
        status: 'pass',
        message:
          uv.find() ?? 'Not here yet. It is installed into the home when a package first has requirements.',
        details: null,
      },
    ]
  }

  async close(): Promise<void> {
    await Promise.all(this.startingAhead)
    await this.pool.close()
  }

  private leaseFor({ folder, definition, fn, state }: Task, user?: string): Lease {
    const { environment } = definition
    if (fn.entry.kind !== 'python' || environment.kind !== 'python')
      throw new Error(`${fn.name} is not a Python function.`)
    const { handler, isolation } = fn.entry
    const functions = definition.functions
      .filter((sibling) => groupOf(sibling) === groupOf(fn))
      .map(({ name, entry, inputs, outputs }) => ({ name, ...entry, inputs, outputs }))
    const plan = { mode: isolation, module: moduleOf(handler), functions, secrets: state.secrets }
    // Two versions may have the same files, and so the same folder, but other dependencies.
    const key = [folder, state.revision, groupOf(fn), JSON.stringify(environment), user].join('\n')
    const launch = (): Promise<RunnerProcess> => this.launch(folder, environment, fn.resources, plan)
    let hurried = 0
    return {
      take: () => {
        hurried = isolation === 'fork' && this.pool.idleMs(key) < REFORK_MS ? hurried + 1 : 0
        if (hurried === SPARE_AFTER && this.pool.count(key) < MOST_IN_TURN) this.startAhead(key, launch())
        return this.pool.take(key) ?? launch()
      },
      giveBack: (runner, touchedWorkspace) => {
        if (isolation === 'fresh') {
          if (runner.alive) this.startAhead(key, launch())
          this.pool.discard(runner)
        } else if (runner.alive && (!touchedWorkspace || tidy(runner))) this.pool.put(key, runner)
        else this.pool.discard(runner)
      },
    }
  }

  private startAhead(key: string, launching: Promise<RunnerProcess>): void {
    const started: Promise<unknown> = launching
      .then((runner) => this.pool.put(key, runner))
      .catch(() => {}) // The next job meets the same fault, and reports it.
      .finally(() => this.startingAhead.delete(started))
    this.startingAhead.add(started)
  }

  private async launch(
    folder: string,
    environment: PythonEnvironment,
    resources: Resources,
    plan: Plan,
  ): Promise<RunnerProcess> {
    const [installation, sandbox] = await Promise.all([
      this.environments.install(folder, environment),
      this.context.sandbox(),
    ])
    const request = {
      folder,
      installation,
      resources,
      network: environment.network,
      sharesProcess: plan.mode === 'reuse',
    }
    const origin = { folder, interpreter: `Python ${installation.interpreter.version}` }
    return new RunnerProcess(
      planLaunch(request, sandbox, this.context.scratch),
      plan,
      origin,
      this.context.limits.jsonBytes,
    )
  }
}

function tidy({ workspace }: RunnerProcess): boolean {
  try {
    workspace.reset()
    return true
  } catch {
    return false
  }
}

function failed(failure: Failure): HandlerInspection {
  return { ok: false, error: toJobError(failure), file: failure.file ?? null, line: failure.line ?? null }
}

function toInspection(found: unknown): HandlerInspection {
  if (!isRecord(found) || !isRecord(found.signature))
    return failed(readFailure(isRecord(found) && found.error))
  const forkHazard = typeof found.forkHazard === 'string' ? found.forkHazard : null
  return { ok: true, signature: found.signature as unknown as Signature, forkHazard }
}
