import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Resources } from '../../model/definition'
import { contractVariables, machineVariables } from '../job-variables'
import { type Mount, type SandboxSupport, sandboxCommand } from '../sandbox'
import { MOUNTED_FOLDERS, WORKSPACE_FOLDERS, Workspace } from '../workspace/workspace'
import { RUNNER_NAME } from './compiled-runner'
import type { Installation } from './environments'
import type { Interpreter } from './known-interpreters'

const IN_SANDBOX = {
  code: '/package',
  runner: `/toolcrib/${RUNNER_NAME}`,
  venv: '/toolcrib/environment',
  workspace: '/workspace',
  temporary: '/tmp',
}

export interface LaunchRequest {
  folder: string
  installation: Installation
  network: boolean
  resources: Resources
  sharesProcess: boolean
}

export interface Launch {
  argv: string[]
  env: Record<string, string>
  workspace: Workspace
  /** What the runner needs to know of its surroundings, in the paths that it sees. */
  surroundings: { code: string; workspace: string; watched: string[]; sandboxed: boolean }
}

/** Lays out a workspace, and the command that starts a runner on it. */
export function planLaunch(request: LaunchRequest, sandbox: SandboxSupport, scratch: string): Launch {
  const { folder, installation, resources } = request
  const { interpreter, venv, runner } = installation
  const code = sandbox.available ? IN_SANDBOX.code : folder
  const workspace = new Workspace(scratch, {
    links: Object.fromEntries(readdirSync(folder).map((name) => [name, join(code, name)])),
    keptTemporary: request.sharesProcess
      ? 'all'
      : (/^\/tmp\/([^/]+)/.exec(interpreter.prefix)?.slice(1) ?? []),
  })
  const seen = sandbox.available
    ? IN_SANDBOX
    : { runner, venv: venv ?? '', workspace: workspace.root, temporary: workspace.temporary }

  // With no environment, -S keeps out whatever is installed beside the interpreter.
  const python = venv ? [join(seen.venv, 'bin/python')] : [interpreter.executable, '-S']
  const command = [...python, '-I', '-B', '-u', '-X', 'utf8', join(seen.runner, '__main__.py')]
  const env = {
    ...machineVariables(resources),
    PATH: `${venv ? `${seen.venv}/bin:` : ''}/usr/local/bin:/usr/bin:/bin`,
    HOME: seen.temporary,
    TMPDIR: seen.temporary,
    USER: 'toolcrib',
    LANG: 'C.UTF-8',
    ...contractVariables(resources, seen.workspace),
  }
  const watched = [...WORKSPACE_FOLDERS.map((name) => join(seen.workspace, name)), seen.temporary]
  const surroundings = { code, workspace: seen.workspace, watched, sandboxed: sandbox.available }
  if (!sandbox.available) return { argv: command, env, workspace, surroundings }

  const plan = {
    mounts: mountsFor(request, workspace),
    temporary: workspace.temporary,
    workingFolder: IN_SANDBOX.workspace,
    network: request.network,
  }
  return { argv: sandboxCommand(sandbox.program, plan, command), env, workspace, surroundings }
}

export function interpreterMounts({ prefix, executable }: Interpreter): Mount[] {
  // Not the whole prefix, which may be a home folder.
  const libraries = readdirSync(prefix).filter((name) => name === 'lib' || name === 'lib64')
  const python = [executable, ...libraries.map((name) => join(prefix, name))].filter(
    (path) => !path.startsWith('/usr/'),
  )
  return python.map((path) => ({ source: path, target: path }))
}

function mountsFor(
  { folder, installation: { interpreter, venv, runner } }: LaunchRequest,
  { root }: Workspace,
): Mount[] {
  return [
    ...interpreterMounts(interpreter),
    ...(venv ? [{ source: venv, target: IN_SANDBOX.venv }] : []),
    { source: runner, target: IN_SANDBOX.runner },
    { source: folder, target: IN_SANDBOX.code },
    ...['', ...MOUNTED_FOLDERS].map((name) => ({
      source: join(root, name),
      target: join(IN_SANDBOX.workspace, name),
      writable: true,
    })),
  ]
}
