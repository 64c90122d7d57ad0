import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Project, ServiceEnvironment } from '../../model/environments/service'
import type { Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { decodeText } from '../../model/text'
import { listPackageFiles } from '../../sources/folder'
import { type Environments, installedIn } from '../python/environments'
import { OLDEST_MINOR } from '../python/interpreters'
import type { Interpreter } from '../python/known-interpreters'
import type { Needs } from '../python/needs'
import { normalName, pinsOfLock } from './lock-file'
import { meets } from './requires-python'

/** Pixie's own, so the one that most tools were written on. */
const USUAL_MINOR = 12
const MINORS = Array.from({ length: 10 }, (_, index) => OLDEST_MINOR + index).sort(
  (a, b) => Math.abs(a - USUAL_MINOR - 0.25) - Math.abs(b - USUAL_MINOR - 0.25),
)

export interface PreparedService {
  environment: ServiceEnvironment
  /** That another Python stands in for the one asked for, or other versions for the locked ones. */
  warnings: string[]
}

export interface ToolInstallation {
  interpreter: Interpreter
  venv: string
}

/** Builds the environment of a `pyproject.toml`. Tools with the same needs share one. */
export class ToolEnvironments {
  constructor(
    private readonly environments: Environments,
    private readonly limits: Limits,
  ) {}

  /** `wanted` are the optional groups to turn on. Throws a `Refusal` with the installer's reason. */
  async prepare(folder: string, project: Project, wanted: string[]): Promise<PreparedService> {
    const warnings: string[] = []
    const interpreter = await this.choose(project.requiresPython)
    const { version } = interpreter
    if (!meets(version, project.requiresPython ?? '')) {
      warnings.push(
        `No Python that meets "${project.requiresPython}" is installed or could be fetched, so Python ${version} runs it.`,
      )
    }
    const groups = groupsOf(project, wanted)
    const needs = await this.needsOf(folder, project, groups)
    const venv = await this.buildLocked(folder, interpreter, needs, warnings)
    const dependencies = installedIn(venv)
    const summary = `Python ${version}`
    return { environment: { kind: 'service', summary, version, project, groups, dependencies }, warnings }
  }

  /** Finds a version's environment, or builds it again with the dependencies that it was checked with. */
  async install(
    folder: string,
    environment: ServiceEnvironment,
    wanted: string[],
  ): Promise<ToolInstallation> {
    const { project, dependencies } = environment
    const interpreter = await this.environments.choose(environment.version)
    const needs = await this.needsOf(folder, project, groupsOf(project, wanted))
    const locked = readLock(folder) ?? []
    const venv = this.environments.findBuilt(interpreter, needs.key, dependencies, locked)
    if (venv) return { interpreter, venv }
    // A group that was turned on since keeps to the lock file too, for what the version does not settle.
    const settled = new Set(dependencies.map(nameOf))
    const pins = [...dependencies, ...locked.filter((pin) => !settled.has(nameOf(pin)))]
    const build = (some: string[]): Promise<string> =>
      this.environments.build(folder, interpreter, needs, some)
    const built = await build(pins).catch((error) =>
      pins.length > dependencies.length && error instanceof Refusal
        ? build(dependencies)
        : Promise.reject(error),
    )
    return { interpreter, venv: built }
  }

  private async choose(specifier: string | null): Promise<Interpreter> {
    const fits = (version: string): boolean => meets(version, specifier ?? '')
    const minors = MINORS.filter((minor) =>
      Array.from({ length: 30 }, (_, patch) => `3.${minor}.${patch}`).some(fits),
    )
    for (const minor of minors) {
      const first = await this.environments.interpreters.find(`3.${minor}`)
      if (first && fits(first.version)) return first
    }
    const other = (await this.environments.interpreters.all()).find(({ version }) => fits(version))
    return other ?? this.environments.choose(`3.${minors[0] ?? USUAL_MINOR}`)
  }

  private async buildLocked(
    folder: string,
    interpreter: Interpreter,
    needs: Needs,
    warnings: string[],
  ): Promise<string> {
    const pins = readLock(folder)
    if (pins === null) warnings.push('uv.lock cannot be read, so it is ignored. "uv lock" writes it again.')
    try {
      return await this.environments.build(folder, interpreter, needs, pins ?? [])
    } catch (error) {
      if (!pins?.length || !(error instanceof Refusal)) throw error
      const reason = error.problems.map(({ message }) => message).join('\n')
      warnings.push(
        `The versions in uv.lock could not be installed, so others that pyproject.toml allows were.\n${reason}`,
      )
      return this.environments.build(folder, interpreter, needs, [])
    }
  }

  private async needsOf(folder: string, project: Project, groups: string[]): Promise<Needs> {
    const hasher = new Bun.SHA256().update(JSON.stringify([project.key, groups]))
    for (const { path } of project.readsPackage ? await listPackageFiles(folder, this.limits) : []) {
      hasher.update(`\0${path}\0`).update(readFileSync(join(folder, path)))
    }
    const flags = groups.flatMap((name) => [
      ...(project.extras.includes(name) ? [`--extra=${name}`] : []),
      ...(project.groups.includes(name) ? [`--group=${name}`] : []),
    ])
    return {
      key: hasher.digest('hex'),
      requirements: decodeText(readFileSync(join(folder, 'pyproject.toml'))),
      // An editable install would point at a folder that the sandbox does not show.
      project: { flags: ['--no-editable', ...flags] },
      readsPackage: project.readsPackage,
      subject: 'The dependencies in pyproject.toml',
    }
  }
}

const nameOf = (pin: string): string => normalName(pin.split('==')[0] ?? '')

/** A setting outlives versions, so it may name a group that this one does not have. */
function groupsOf({ extras, groups }: Project, wanted: string[]): string[] {
  const names = new Set(wanted.map(normalName))
  return [...new Set([...extras, ...groups])].filter((name) => names.has(normalName(name))).sort()
}

function readLock(folder: string): string[] | null {
  const path = join(folder, 'uv.lock')
  return existsSync(path) ? pinsOfLock(decodeText(readFileSync(path))) : []
}
