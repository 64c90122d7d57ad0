import { closeSync, existsSync, openSync, unlinkSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { exitedInTime, unlessLate } from '../not-after'
import { killGroup } from '../process-tree'
import { type Mount, sandboxCommand, variableArguments } from '../sandbox'
import type { ImageRoot } from './image-root'
import { type ContainerProcess, type Launch, type LaunchRequest, variablesOf } from './launcher'
import { mountPoint, PROCESSORS, RESOLVER_FILES, WORKSPACE_MOUNTS } from './mount-points'

const VARIABLES_DESCRIPTOR = 3

/** Runs the entrypoint in bubblewrap, with the image's unpacked files as a read-only root. */
export function launchInSandbox(program: string, root: ImageRoot, request: LaunchRequest): Launch {
  const { environment, workspace } = request
  const plan = {
    image: root.folder,
    mounts: mountsFor(root, request),
    temporary: workspace.temporary,
    workingFolder: environment.workingFolder,
    network: environment.network,
    variablesFrom: VARIABLES_DESCRIPTOR,
  }

  function start(notAfter?: number): ContainerProcess {
    const variables = variableArguments({ ...variablesOf(request), ...request.secrets })
    const descriptor = namelessFile(join(workspace.root, 'variables'), variables)
    try {
      // Detached, so that Ctrl+C in the terminal reaches the server, which decides what a job is told.
      const child = Bun.spawn(unlessLate(sandboxCommand(program, plan, request.argv), notAfter), {
        env: {},
        detached: true,
        stdio: ['ignore', 'pipe', 'pipe', descriptor],
      })
      return {
        pid: child.pid,
        kill: () => killGroup(child),
        stdout: child.stdout,
        stderr: child.stderr,
        exited: exitedInTime(child).then(() => ({ code: child.exitCode, outOfMemory: false })),
      }
    } finally {
      closeSync(descriptor)
    }
  }

  return { interpreter: environment.summary, start, async dispose() {} }
}

function mountsFor(root: ImageRoot, { environment, workspace }: LaunchRequest): Mount[] {
  // These come last, so that no mount point is looked for among the host's links.
  const ofHost = [...(environment.network ? RESOLVER_FILES : []), PROCESSORS].filter((path) =>
    existsSync(path),
  )
  return [
    ...WORKSPACE_MOUNTS.map((path) => ({
      source: join(workspace.root, posix.basename(path)),
      target: mountPoint(root, path),
      writable: true,
    })),
    ...ofHost.map((path) => ({ source: path, target: mountPoint(root, path) })),
  ]
}

/** Unlike a pipe, it takes any length before its reader starts. */
function namelessFile(path: string, text: string): number {
  writeFileSync(path, text, { mode: 0o600 })
  const descriptor = openSync(path, 'r')
  unlinkSync(path)
  return descriptor
}
