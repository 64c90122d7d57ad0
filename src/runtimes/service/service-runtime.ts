import { join } from 'node:path'
import type { Project } from '../../model/environments/service'
import type { Check } from '../../model/report'
import type { Port } from '../../model/types/port-type'
import { removeTree } from '../../sources/remove-tree'
import type { RuntimeContext } from '../context'
import type { Environments } from '../python/environments'
import type { Execution, Runtime, Suggestion, Target, Task } from '../runtime'
import { planLaunch } from './launch'
import { ServiceJob } from './service-job'
import { askForSuggestions } from './suggestions'
import { type PreparedService, ToolEnvironments, type ToolInstallation } from './tool-environments'
import { ToolPool, type WarmTool } from './tool-pool'
import { ToolProcess } from './tool-process'

/** Runs functions that are small HTTP services, each kept warm for all its jobs. */
export class ServiceRuntime implements Runtime {
  private readonly environments: ToolEnvironments
  private readonly pool: ToolPool

  constructor(
    private readonly context: RuntimeContext,
    environments: Environments,
  ) {
    this.environments = new ToolEnvironments(environments, context.limits)
    this.pool = new ToolPool(context.limits.warmTools, async (target, stillWanted) => {
      const installation = await this.install(target)
      if (!stillWanted()) throw new Error('The tool was stopped before it started.')
      return this.spawn(target, installation, false)
    })
  }

  /** Builds a project's environment, with these optional groups. Throws a `Refusal` with the installer's reason. */
  prepare(folder: string, project: Project, groups: string[]): Promise<PreparedService> {
    return this.environments.prepare(folder, project, groups)
  }

  /** The path of the Python in a tool's environment. */
  async pythonOf(target: Target): Promise<string> {
    return join((await this.install(target)).venv, 'bin/python')
  }

  /** A process for the validator alone, which awaits its `ready`, and must `stop` it. */
  async startForChecking(target: Target): Promise<ToolProcess> {
    return this.spawn(target, await this.install(target), true)
  }

  start(task: Task): Execution {
    const { folder, definition, fn, state } = task
    return new ServiceJob(task, this.pool.lease({ folder, definition, fn, state }), this.context)
  }

  async suggest(target: Target, port: Port, text: string, user: string): Promise<Suggestion[]> {
    const lease = this.pool.lease(target)
    try {
      const tool = await lease.process
      tool.audience.serve(user)
      return await askForSuggestions(tool, port, text)
    } finally {
      await lease.release()
    }
  }

  warm(): WarmTool[] {
    return this.pool.warm()
  }

  release(folder: string): Promise<void> {
    return this.pool.drain((target) => target.folder === folder)
  }

  async diagnose(): Promise<Check[]> {
    return []
  }

  close(): Promise<void> {
    return this.pool.close()
  }

  private install({ folder, definition: { environment, name }, state }: Target): Promise<ToolInstallation> {
    if (environment.kind !== 'service') throw new Error(`${name} is not a service.`)
    return this.environments.install(folder, environment, state.dependencyGroups)
  }

  private async spawn(
    target: Target,
    installation: ToolInstallation,
    validating: boolean,
  ): Promise<ToolProcess> {
    const launch = await planLaunch(target, installation, this.context, validating)
    try {
      return new ToolProcess(launch, target, this.context.limits)
    } catch (error) {
      removeTree(launch.root)
      throw error
    }
  }
}
