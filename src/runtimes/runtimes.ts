import type { Environment } from '../model/definition'
import type { Check } from '../model/report'
import type { Port } from '../model/types/port-type'
import { AppRuntime } from './app/app-runtime'
import { ContainerRuntime } from './container/container-runtime'
import type { RuntimeContext } from './context'
import { PythonRuntime } from './python/python-runtime'
import type { Execution, Runtime, Suggestion, Target, Task } from './runtime'
import { probeSandbox, type SandboxSupport } from './sandbox'
import { ServiceRuntime } from './service/service-runtime'
import { Supervisor } from './supervisor'

export type RuntimeSettings = Omit<RuntimeContext, 'supervisor' | 'sandbox'> & { useSandbox: boolean }

/** All runtimes behind one door, so that the engine never asks what kind a function is. */
export class Runtimes implements Runtime {
  readonly python: PythonRuntime
  readonly service: ServiceRuntime
  readonly container: ContainerRuntime
  readonly app: AppRuntime
  private readonly byKind: Record<Exclude<Environment['kind'], 'app'>, Runtime>
  private probed: Promise<SandboxSupport> | undefined

  constructor(private readonly settings: RuntimeSettings) {
    const context = { ...settings, supervisor: new Supervisor(), sandbox: () => this.sandbox() }
    this.python = new PythonRuntime(context)
    this.service = new ServiceRuntime(context, this.python.environments)
    this.container = new ContainerRuntime(context)
    this.app = new AppRuntime(context)
    this.byKind = { python: this.python, service: this.service, container: this.container }
  }

  sandbox(): Promise<SandboxSupport> {
    this.probed ??= probeSandbox(this.settings.useSandbox)
    return this.probed
  }

  start(task: Task): Execution {
    return this.runtimeOf(task).start(task)
  }

  async suggest(target: Target, port: Port, text: string, user: string): Promise<Suggestion[]> {
    return this.runtimeOf(target).suggest?.(target, port, text, user) ?? []
  }

  async release(folder: string): Promise<void> {
    await this.each((runtime) => runtime.release(folder))
    await this.app.release(folder)
  }

  async diagnose(): Promise<Check[]> {
    const sandbox = await this.sandbox()
    const message = sandbox.available
      ? `Jobs run in bubblewrap (${sandbox.program}).`
      : `Jobs run without a sandbox, and can reach your files and the network: ${sandbox.reason}.`
    const check: Check = {
      name: 'sandbox',
      status: sandbox.available ? 'pass' : 'warn',
      message,
      details: null,
    }
    return [check, ...(await this.each((runtime) => runtime.diagnose())).flat()]
  }

  async close(): Promise<void> {
    await this.each((runtime) => runtime.close())
    await this.app.close()
  }

  private runtimeOf({ definition: { environment, name } }: Target): Runtime {
    if (environment.kind === 'app') throw new Error(`${name} is an app, and has no functions.`)
    return this.byKind[environment.kind]
  }

  private each<T>(action: (runtime: Runtime) => Promise<T>): Promise<T[]> {
    return Promise.all(Object.values(this.byKind).map(action))
  }
}
