import { rmSync, writeFileSync } from 'node:fs'
import { availableParallelism, userInfo } from 'node:os'
import { join, posix } from 'node:path'
import type { Image } from '../../model/environments/container'
import { Refusal } from '../../model/refusal'
import type { RuntimeContext } from '../context'
import { exitedInTime, unlessLate } from '../not-after'
import { type ContainerEngine, refusalWithLog } from './container-engine'
import { inspectImage, tagsOf } from './engine-images'
import type { ImageStore } from './image-store'
import { type ContainerProcess, type Exit, type Launch, type LaunchRequest, variablesOf } from './launcher'
import { WORKSPACE_MOUNTS } from './mount-points'

/** Runs its arguments when its input closes, which the server's death does too. */
const AT_END_OF_INPUT = ['/bin/sh', '-c', 'read -r _; exec "$@"', 'sh']

/** Runs entrypoints through podman or Docker, on an import of the store's archive. */
export class EngineLauncher {
  private readonly importing = new Map<string, Promise<void>>()

  constructor(
    private readonly context: Pick<RuntimeContext, 'scratch' | 'limits'>,
    private readonly store: Pick<ImageStore, 'archiveOf'>,
  ) {}

  async launch(engine: ContainerEngine, request: LaunchRequest): Promise<Launch & { name: string }> {
    const { environment, workspace } = request
    await this.importing.getOrInsertComputed(environment.archive, () =>
      this.ensureImported(engine, environment).finally(() => this.importing.delete(environment.archive)),
    )
    const name = `toolcrib-job-${crypto.randomUUID()}`
    const secretsFile = join(workspace.root, 'secrets')
    writeFileSync(secretsFile, envFileOf(request.secrets), { mode: 0o600 })
    const remover = Bun.spawn([...AT_END_OF_INPUT, engine.program, 'rm', '--force', name], {
      env: process.env,
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    })
    async function dispose(): Promise<void> {
      await remover.stdin.end()
      await remover.exited
    }
    try {
      const args = createArguments(engine, request, name, secretsFile)
      await engine.require(args, `${engine.name} could not create the container`)
    } catch (error) {
      await dispose()
      throw error
    } finally {
      rmSync(secretsFile)
    }
    const interpreter = `${environment.summary}, run by ${engine.name} ${engine.version}`
    return { name, interpreter, start: (notAfter) => start(engine, name, notAfter), dispose }
  }

  /** Asked before each job, since the engine's store may be pruned at any time. */
  private async ensureImported(engine: ContainerEngine, image: Image): Promise<void> {
    const tag = tagsOf(image.archive).imported
    if (await inspectImage(engine, tag)) return
    const path = join(this.context.scratch, `import-${crypto.randomUUID()}.tar.gz`)
    try {
      await Bun.write(path, await this.store.archiveOf(image))
      const failure = `${engine.name} could not import the image`
      await engine.require(['import', path, tag], failure, this.context.limits.buildSeconds)
    } finally {
      rmSync(path, { force: true })
    }
  }
}

function createArguments(
  { name: engine, rootless }: Pick<ContainerEngine, 'name' | 'rootless'>,
  request: LaunchRequest,
  name: string,
  secretsFile: string,
): string[] {
  const { environment, resources, workspace, secrets } = request
  const { uid, gid } = userInfo()
  const memory = `${Math.ceil(resources.memoryMb)}m`
  const variables = Object.entries(variablesOf(request)).filter(([key]) => !Object.hasOwn(secrets, key))
  return [
    'create',
    `--name=${name}`,
    '--pull=never',
    // A first process ignores SIGTERM unless it has a handler.
    '--init',
    '--stop-timeout=0',
    '--log-driver=none',
    '--read-only',
    '--cap-drop=ALL',
    '--security-opt=no-new-privileges',
    // SELinux would otherwise deny the mounts.
    '--security-opt=label=disable',
    ...(engine === 'podman' ? ['--read-only-tmpfs=false', '--http-proxy=false'] : []),
    ...(environment.network ? [] : ['--network=none']),
    `--memory=${memory}`,
    `--memory-swap=${memory}`,
    `--cpus=${Math.min(resources.cpu, availableParallelism())}`,
    // Whoever owns the workspace.
    `--user=${rootless ? '0:0' : `${uid}:${gid}`}`,
    `--workdir=${environment.workingFolder}`,
    `--volume=${workspace.temporary}:/tmp`,
    ...WORKSPACE_MOUNTS.map((path) => `--volume=${join(workspace.root, posix.basename(path))}:${path}`),
    ...variables.map(([key, value]) => `--env=${key}=${value}`),
    `--env-file=${secretsFile}`,
    tagsOf(environment.archive).imported,
    ...request.argv,
  ]
}

/** The engines' format has no quoting. Their other ways would show a secret to `ps`, or to the engine itself. */
function envFileOf(secrets: Record<string, string>): string {
  const lines = Object.entries(secrets).map(([key, value]) => {
    if (!/[\r\n\0]/.test(value)) return `${key}=${value}\n`
    throw new Refusal(
      'invalid',
      `The secret ${key} has several lines, which a container engine cannot pass on. Set it in base64, and decode it in the job.`,
    )
  })
  return lines.join('')
}

function start(engine: ContainerEngine, name: string, notAfter?: number): ContainerProcess {
  const child = Bun.spawn(unlessLate([engine.program, 'start', '--attach', name], notAfter), {
    env: process.env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let killed = false
  return {
    pid: null,
    terminate: () => void engine.run(['kill', '--signal=TERM', name]),
    kill() {
      if (killed) return
      killed = true
      // Even when the engine hangs, the job ends. The container is then removed by force.
      void engine.run(['kill', '--signal=KILL', name], 10).then(({ ok }) => ok || child.kill('SIGKILL'))
    },
    stdout: child.stdout,
    stderr: child.stderr,
    exited: exitedInTime(child).then(() => exitOf(engine, name)),
  }
}

/** The command's own exit code does not tell the engine's failure from the job's. */
async function exitOf(engine: ContainerEngine, name: string): Promise<Exit> {
  const failure = `${engine.name} could not start the container`
  const json = await engine.require(['container', 'inspect', '--format={{json .State}}', name], failure)
  const state: { Running: boolean; StartedAt: string; ExitCode: number; OOMKilled: boolean; Error: string } =
    JSON.parse(json)
  if (state.StartedAt.startsWith('0001-'))
    throw refusalWithLog(failure, state.Error || 'see the log of the job.')
  return { code: state.Running ? null : state.ExitCode, outOfMemory: state.OOMKilled }
}
