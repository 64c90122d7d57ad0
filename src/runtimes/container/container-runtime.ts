import type { ContainerEnvironment, Image } from '../../model/environments/container'
import { messageOf, Refusal } from '../../model/refusal'
import type { Check } from '../../model/report'
import type { StoredBlob } from '../../store/blobs'
import type { RuntimeContext } from '../context'
import type { Execution, Runtime, Task } from '../runtime'
import { ARCHITECTURE } from './architecture'
import { checkEntrypoint, checkWorkingFolder } from './check-entrypoint'
import { type ContainerEngine, findEngine } from './container-engine'
import { ContainerJob } from './container-job'
import { tagsOf } from './engine-images'
import { ImageMaker, type ImageSource } from './image-maker'
import { ImageStore } from './image-store'
import { EngineLauncher } from './in-engine'
import { launchInSandbox } from './in-sandbox'
import type { Launch, LaunchRequest } from './launcher'

export class ContainerRuntime implements Runtime {
  private readonly store: ImageStore
  private readonly maker: ImageMaker
  private readonly inEngine: EngineLauncher
  private readonly tidying = new Set<Promise<unknown>>()
  private found: Promise<ContainerEngine> | undefined

  constructor(private readonly context: RuntimeContext) {
    this.store = new ImageStore(context)
    this.maker = new ImageMaker(context, this.store, () => this.engine())
    this.inEngine = new EngineLauncher(context, this.store)
  }

  /** Builds or pulls, unless this content was seen before. Throws a `Refusal` with the engine's last lines. */
  async prepare(
    folder: string,
    source: ImageSource & { network: boolean },
    onLog: (text: string) => void,
  ): Promise<{ environment: ContainerEnvironment; warnings: string[] }> {
    const { image, warning } = await this.maker.make(folder, source, onLog)
    const name = source.kind === 'image' ? `${source.image.replace(/@.*/, '')}@` : ''
    const summary = `Image ${name}${image.digest}`
    const warnings = warning ? [warning] : []
    if (image.architecture && image.architecture !== ARCHITECTURE) {
      warnings.push(
        `The image is made for ${image.architecture}, and this machine is ${ARCHITECTURE}. It runs only where that is emulated.`,
      )
    }
    return {
      environment: { kind: 'container', summary, dependencies: [], network: source.network, ...image },
      warnings,
    }
  }

  /** For each entrypoint, why it could not start, or null. Throws a `Refusal` when none could. */
  async inspect(image: Image, entrypoints: string[][]): Promise<(string | null)[]> {
    const root = await this.store.rootOf(image)
    const fault = checkWorkingFolder(root, image)
    if (fault) throw new Refusal('invalid', fault)
    return entrypoints.map((argv) => checkEntrypoint(root, image, argv))
  }

  start(task: Task): Execution {
    const { definition, fn, state } = task
    const { environment } = definition
    if (fn.entry.kind !== 'command' || environment.kind !== 'container') {
      throw new Error(`${fn.name} is not a container's function.`)
    }
    const request = { environment, argv: fn.entry.argv, resources: fn.resources, secrets: state.secrets }
    const job = new ContainerJob(task, request, (whole) => this.launch(whole), this.context)
    this.tidying.add(job.tidied)
    void job.tidied.then(() => this.tidying.delete(job.tidied))
    return job
  }

  /** Removes the images that no deploy holds and `inUse` does not name, from the engine's store too. */
  async prune(inUse: () => Promise<Set<string>>): Promise<StoredBlob[]> {
    const removed = await this.store.prune(inUse)
    const engine = removed.length > 0 ? await this.engine().catch(() => null) : null
    // The engine keeps an image that has another name, or a container.
    for (const { sha256 } of removed) await engine?.run(['rmi', ...Object.values(tagsOf(sha256))])
    return removed
  }

  /** No process outlasts its job. */
  async release(): Promise<void> {}

  async diagnose(): Promise<Check[]> {
    const check = (status: Check['status'], message: string, details: string | null = null): Check[] => [
      { name: 'containers', status, message, details },
    ]
    const inSandbox = (await this.sandboxProgram()) !== null
    try {
      const { name, version, program } = await findEngine(this.context.containers.engine)
      const message = `${name} ${version} (${program}) builds and pulls images`
      return check('pass', `${message}, and ${inSandbox ? 'bubblewrap runs' : 'runs'} their jobs.`)
    } catch (error) {
      const unaffected = `Other packages do not need it${inSandbox ? ', nor do images that are deployed already' : ''}.`
      return check(this.context.containers.engine === 'off' ? 'skip' : 'warn', messageOf(error), unaffected)
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.maker.close(), ...this.tidying])
  }

  private async launch(request: LaunchRequest): Promise<Launch> {
    const program = await this.sandboxProgram()
    return program === null
      ? this.inEngine.launch(await this.engine(), request)
      : launchInSandbox(program, await this.store.rootOf(request.environment), request)
  }

  private async sandboxProgram(): Promise<string | null> {
    const sandbox = await this.context.sandbox()
    return sandbox.available && this.context.containers.jobs === 'sandbox' ? sandbox.program : null
  }

  /** A failure is not kept, so an engine that is installed or started later is found. */
  private engine(): Promise<ContainerEngine> {
    this.found ??= findEngine(this.context.containers.engine).catch((error) => {
      this.found = undefined
      throw error
    })
    return this.found
  }
}
