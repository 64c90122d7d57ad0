import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { PythonEnvironment } from '../../model/environments/python'
import type { Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { copyPackage } from '../../sources/folder'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import { compiledRunner } from './compiled-runner'
import { Interpreters, minorOf, OLDEST_MINOR } from './interpreters'
import { type Interpreter, KnownInterpreters } from './known-interpreters'
import { type Needs, readNeeds } from './needs'
import type { PreparedPython, PythonRequest } from './toolchain'
import { installerRefusal, Uv } from './uv'

const FETCH_PYTHON_SECONDS = 300
const INSTALLED_LIST = 'installed.txt'

/** An environment as it is on this machine. */
export interface Installation {
  interpreter: Interpreter
  /** Null when the standard library is enough. */
  venv: string | null
  runner: string
}

/** Chooses interpreters and builds virtual environments. Versions with the same needs share one. */
export class Environments {
  readonly interpreters: Interpreters
  readonly uv: Uv
  private readonly building = new Map<string, Promise<void>>()
  private readonly runners = new Map<string, Promise<string>>()
  private readonly fetched = new Map<string, Promise<unknown>>()

  constructor(
    private readonly home: string,
    private readonly scratch: string,
    private readonly limits: Limits,
    private readonly shared?: string,
  ) {
    this.interpreters = new Interpreters(new KnownInterpreters(join(home, 'interpreters')))
    this.uv = new Uv(home, scratch, this.interpreters)
  }

  async prepare(folder: string, request: PythonRequest): Promise<PreparedPython> {
    const interpreter = await this.choose(request.version)
    const { version } = interpreter
    const warnings =
      request.version !== null && minorOf(request.version) !== minorOf(version)
        ? [
            `Python ${request.version} is not installed and could not be fetched, so Python ${version} runs it.`,
          ]
        : []
    const needs = await readNeeds(folder, request.requirements, this.limits, request.wheelsOnly)
    const venv = needs && (await this.build(folder, interpreter, needs, []))
    const dependencies = venv ? installedIn(venv) : []
    const { requirements, network } = request
    return {
      environment: {
        kind: 'python',
        summary: `Python ${version}`,
        version,
        key: needs?.key ?? null,
        requirements,
        dependencies,
        network,
        ...(request.wheelsOnly && { wheelsOnly: true }),
      },
      warnings,
    }
  }

  async install(folder: string, environment: PythonEnvironment): Promise<Installation> {
    const interpreter = await this.choose(environment.version)
    const runner = await this.runners.getOrInsertComputed(interpreter.version, (version) =>
      compiledRunner(this.home, interpreter).catch((error) => {
        this.runners.delete(version)
        throw error
      }),
    )
    return { interpreter, runner, venv: await this.venvOf(folder, environment, interpreter) }
  }

  /** Finds it, or builds it again with the very dependencies that the version was checked with. */
  private async venvOf(
    folder: string,
    environment: PythonEnvironment,
    interpreter: Interpreter,
  ): Promise<string | null> {
    const { key, dependencies: pins } = environment
    if (key === null) return null
    const venv = this.findBuilt(interpreter, key, pins)
    if (venv) return venv
    const needs = await readNeeds(folder, environment.requirements, this.limits, environment.wheelsOnly)
    return needs && this.build(folder, interpreter, needs, pins)
  }

  /** The one that holds exactly `dependencies`, whether it was built freely, from a lock file, or again. */
  findBuilt(
    interpreter: Interpreter,
    key: string,
    dependencies: string[],
    locked: string[] = [],
  ): string | undefined {
    const known = [locked, [], dependencies].map((pins) => this.pathOf(interpreter, key, pins))
    return known.find((path) => holdsExactly(path, dependencies))
  }

  async choose(version: string | null): Promise<Interpreter> {
    const installed = await this.interpreters.find(version)
    if (installed) return installed
    const wanted = version === null ? '3.12' : `3.${minorOf(version)}`
    // uv is not installed just for this: a package that needs nothing must deploy with no network.
    if (this.uv.find()) {
      await this.fetched.getOrInsertComputed(wanted, () =>
        this.uv.run(['python', 'install', '--no-bin', wanted], this.scratch, FETCH_PYTHON_SECONDS),
      )
    }
    const nearest = await this.interpreters.nearest(wanted)
    if (nearest) return nearest
    const needed = version === null ? `3.${OLDEST_MINOR} or later` : wanted
    throw new Refusal(
      'invalid',
      `Python ${needed} is needed, but none was found on PATH or under pyenv or uv. Install it.`,
    )
  }

  private pathOf({ executable, version }: Interpreter, key: string, pins: string[]): string {
    const hash = Bun.SHA256.hash(JSON.stringify([executable, version, key, pins]), 'hex')
    return join(this.shared ?? join(this.home, 'environments'), hash.slice(0, 24))
  }

  async build(folder: string, interpreter: Interpreter, needs: Needs, pins: string[]): Promise<string> {
    const target = this.pathOf(interpreter, needs.key, pins)
    if (existsSync(target)) return target
    const build = async (): Promise<void> => {
      // It is moved into place, so it must be on the same file system.
      if (this.shared) mkdirSync(this.shared, { recursive: true })
      const staged = mkdtempSync(join(this.shared ?? this.scratch, 'environment-'))
      try {
        publishFolder(await this.buildIn(staged, folder, interpreter, needs, pins), target)
      } finally {
        removeTree(staged)
      }
    }
    await this.building.getOrInsertComputed(target, () => build().finally(() => this.building.delete(target)))
    return target
  }

  private async buildIn(
    staged: string,
    folder: string,
    { executable, version }: Interpreter,
    needs: Needs,
    pins: string[],
  ): Promise<string> {
    const venv = join(staged, 'venv')
    // A build writes beside its source, and a version never changes: the installer gets a copy.
    const cwd = needs.readsPackage ? join(staged, 'package') : staged
    if (needs.readsPackage) await copyPackage(folder, cwd, this.limits)
    const listing = needs.project ? 'pyproject.toml' : 'requirements.txt'
    writeFileSync(join(cwd, listing), needs.requirements)
    writeFileSync(join(staged, 'pins.txt'), pins.filter((pin) => pin.includes('==')).join('\n'))
    const uv = async (...args: string[]): Promise<string> => {
      const result = await this.uv.run(args, cwd)
      if (!result.ok) throw installerRefusal(`${needs.subject} could not be installed.`, result)
      return result.stdout
    }
    await uv('venv', '--relocatable', '--no-project', '--python', executable, venv)
    // The installer starts the Python that it is given, and an environment's own obeys its wheels' .pth files.
    const python = needs.wheelsOnly
      ? ['--python', executable, '--target', join(venv, `lib/python3.${minorOf(version)}/site-packages`)]
      : ['--python', join(venv, 'bin/python')]
    // Compiled now, because the sandbox shows the environment read-only.
    await uv(
      'pip',
      'install',
      ...python,
      '--compile-bytecode',
      ...(needs.wheelsOnly ? ['--only-binary', ':all:'] : []),
      '-r',
      listing,
      ...(needs.project?.flags ?? []),
      '-c',
      join(staged, 'pins.txt'),
    )
    const installed = JSON.parse(await uv('pip', 'list', ...python, '--format', 'json')) as Record<
      string,
      string
    >[]
    writeFileSync(
      join(venv, INSTALLED_LIST),
      installed.map(({ name, version }) => `${name}==${version}`).join('\n'),
    )
    return venv
  }
}

/** As `name==version`. */
export function installedIn(venv: string): string[] {
  return readFileSync(join(venv, INSTALLED_LIST), 'utf8').split('\n').filter(Boolean)
}

function holdsExactly(venv: string, dependencies: string[]): boolean {
  const list = join(venv, INSTALLED_LIST)
  return existsSync(list) && readFileSync(list, 'utf8') === dependencies.join('\n')
}
