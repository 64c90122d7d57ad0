import type { Environment } from '../model/definition'
import type { Check } from '../model/report'
import { ContainerRuntime } from './container/container-runtime'
import type { RuntimeContext } from './context'
import { PythonRuntime } from './python/python-runtime'
import type { Execution, Runtime, Task } from './runtime'
import { probeSandbox, type SandboxSupport } from './sandbox'
import { Supervisor } from './supervisor'

export type RuntimeSettings = Omit<RuntimeContext, 'supervisor' | 'sandbox'> & { useSandbox: boolean }

/** All runtimes behind one door, so that the engine never asks what kind a function is. */
export class Runtimes implements Runtime {
  readonly python: PythonRuntime
  readonly container: ContainerRuntime
  private readonly byKind: Partial<Record<Environment['kind'], Runtime>>
  private probed: Promise<SandboxSupport> | undefined

  constructor(private readonly settings: RuntimeSettings) {
    const context = { ...settings, supervisor: new Supervisor(), sandbox: () => this.sandbox() }
    this.python = new PythonRuntime(context)
    this.container = new ContainerRuntime(context)
    this.byKind = { python: this.python, container: this.container }
  }

  sandbox(): Promise<SandboxSupport> {
    this.probed ??= probeSandbox(this.settings.useSandbox)
    return this.probed
  }

  start(task: Task): Execution {
    const { kind } = task.definition.environment
    const runtime = this.byKind[kind]
    if (!runtime) throw new Error(`there is no runtime of the kind ${kind}`)
    return runtime.start(task)
  }

  async release(folder: string): Promise<void> {
    await this.each((runtime) => runtime.release(folder))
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
  }

  private each<T>(action: (runtime: Runtime) => Promise<T>): Promise<T[]> {
    return Promise.all(Object.values(this.byKind).map(action))
  }
}
