import { existsSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import type { FunctionDefinition } from '../../model/definition'
import type { ServiceEntry } from '../../model/environments/service'
import { removeTree } from '../../sources/remove-tree'
import type { RuntimeContext } from '../context'
import { machineVariables } from '../job-variables'
import type { Command } from '../listening/kept-process'
import { interpreterMounts } from '../python/launch'
import type { Target } from '../runtime'
import { type Mount, sandboxCommand, variableArguments } from '../sandbox'
import type { ToolInstallation } from './tool-environments'
import { type Borrowed, layOutFolder, linkBorrowed } from './tool-folder'

/** The first process of a sandbox ignores SIGTERM and must reap orphans. A shell takes that place. */
const UNDER_A_SHELL = ['/bin/sh', '-c', '"$@"; exit $?', 'toolcrib']

type Place = 'code' | 'venv' | 'home' | 'temporary' | 'artifacts' | 'sharedArtifacts'
export type Places = Record<Place, string>

export interface Launch {
  /** Holds all that belongs to this one process. The tool sees only the places in it. */
  root: string
  onHost: Places
  seen: Places
  sandboxed: boolean
  validating: boolean
  interpreter: string
  commandFor(port: number): Command
}

export function entryOf({ entry, name }: FunctionDefinition): ServiceEntry {
  if (entry.kind === 'service') return entry
  throw new Error(`${name} is not a service.`)
}

/** Lays out a process's folders, and the command that starts it there. */
export async function planLaunch(
  target: Target,
  { interpreter, venv }: ToolInstallation,
  context: RuntimeContext,
  validating: boolean,
): Promise<Launch> {
  const { folder, definition, state } = target
  const sandbox = await context.sandbox()
  const root = realpathSync(mkdtempSync(join(context.scratch, 'tool-')))
  const onHost = {
    code: join(root, 'tools', definition.name),
    temporary: join(root, 'tmp'),
    artifacts: join(root, 'artefacts'),
    sharedArtifacts: join(root, 'run-artefacts'),
    home: state.homeFolder,
    venv,
  }
  try {
    for (const path of [...Object.values(onHost), state.dataFolder])
      mkdirSync(path, { recursive: true, mode: 0o700 })
    const borrowed = await layOutFolder(folder, onHost.code, state, context.limits)
    const seen = sandbox.available ? inSandbox(definition.name) : onHost
    const env = variablesFor(target, seen, sandbox.available, validating)
    const python = (port: number): string[] => [
      join(seen.venv, 'bin/python'),
      join(seen.code, entryOf(target.fn).script),
      '--port',
      String(port),
    ]
    const launch = {
      root,
      onHost,
      seen,
      sandboxed: sandbox.available,
      validating,
      interpreter: `Python ${interpreter.version}`,
    }
    if (!sandbox.available) {
      linkBorrowed(onHost.code, borrowed)
      return { ...launch, commandFor: (port) => ({ argv: python(port), env, cwd: onHost.code }) }
    }
    const mounts = [...interpreterMounts(interpreter), ...mountsFor(onHost, seen, borrowed)]
    const plan = {
      mounts,
      temporary: onHost.temporary,
      workingFolder: seen.code,
      network: true,
      variablesFrom: 3,
    }
    const variables = join(root, 'variables')
    writeFileSync(variables, variableArguments(env), { mode: 0o600 })
    const commandFor = (port: number): Command => ({
      argv: sandboxCommand(sandbox.program, plan, [...UNDER_A_SHELL, ...python(port)]),
      env: {},
      cwd: root,
      handedFile: variables,
      isWrapper: true,
    })
    return { ...launch, commandFor }
  } catch (error) {
    removeTree(root)
    throw error
  }
}

function inSandbox(name: string): Places {
  return {
    code: `/tools/${name}`,
    venv: '/toolcrib/environment',
    home: '/toolcrib/home',
    temporary: '/tmp',
    artifacts: '/artefacts',
    sharedArtifacts: '/run-artefacts',
  }
}

function mountsFor(onHost: Places, seen: Places, borrowed: Borrowed[]): Mount[] {
  const writable = ['code', 'home', 'artifacts', 'sharedArtifacts'] as const
  return [
    { source: onHost.venv, target: seen.venv },
    ...writable.map((place) => ({ source: onHost[place], target: seen[place], writable: true })),
    ...borrowed.map(({ path, ...mount }) => ({ ...mount, target: join(seen.code, path) })),
  ]
}

function variablesFor(
  { folder, definition, fn, state: { secrets } }: Target,
  seen: Places,
  sandboxed: boolean,
  validating: boolean,
): Record<string, string> {
  const programs = (!sandboxed && process.env.PATH) || '/usr/local/bin:/usr/bin:/bin'
  // As an editable install of the project would have it, with no build, and in an environment that others share.
  const modules = [existsSync(join(folder, 'src')) && join(seen.code, 'src'), secrets.PYTHONPATH].filter(
    Boolean,
  )
  return {
    ...machineVariables(fn.resources),
    PATH: [join(seen.venv, 'bin'), programs].join(delimiter),
    HOME: seen.home,
    USER: 'toolcrib',
    LANG: 'C.UTF-8',
    TMPDIR: seen.temporary,
    TEMP: seen.temporary,
    TMP: seen.temporary,
    ...secrets,
    ...(modules.length > 0 && { PYTHONPATH: modules.join(delimiter) }),
    PYTHONUNBUFFERED: '1',
    PIXIE_RUN_ARTEFACTS_DIR: seen.sharedArtifacts,
    ...(validating
      ? { PIXIE_VALIDATE: 'true', PYTHONDONTWRITEBYTECODE: '1' }
      : { PIXIE_TOOL_ID: definition.name, PIXIE_ARTEFACTS_ROOT: seen.artifacts }),
  }
}
