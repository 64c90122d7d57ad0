import type { PackageDefinition } from '../model/definition'
import { findEngine } from './container/container-engine'
import type { ContainerSettings } from './context'
import { minorOf } from './python/interpreters'
import type { Runtimes } from './runtimes'

/** The kind of the functions that keep lasting data. */
export const SERVICE_KIND = 'service'

const ARCHITECTURE = process.arch === 'x64' ? 'amd64' : process.arch

const pythonKind = (version: string): string => `python-3.${minorOf(version)}`

/** What a machine needs, to run a version's functions as they were checked. */
export function kindOf({ environment }: PackageDefinition): string {
  if (environment.kind === 'python') return pythonKind(environment.version)
  if (environment.kind !== 'container') return SERVICE_KIND
  return `container-${environment.architecture.replace(/\W/g, '') || ARCHITECTURE}`
}

/** The kinds that this machine has the means for. */
export async function kindsOfMachine(runtimes: Runtimes, containers: ContainerSettings): Promise<string[]> {
  const pythons = (await runtimes.python.environments.interpreters.all()).map(({ version }) =>
    pythonKind(version),
  )
  const hasEngine = (): Promise<boolean> => findEngine(containers.engine).then(Boolean, () => false)
  const runsImages =
    ((await runtimes.sandbox()).available && containers.jobs === 'sandbox') || (await hasEngine())
  return [
    ...new Set(pythons.sort()),
    ...(runsImages ? [`container-${ARCHITECTURE}`] : []),
    ...(pythons.length > 0 ? [SERVICE_KIND] : []),
  ]
}

/** Completes "a machine that has …". */
export function meansOf(kind: string): string {
  const [family, detail] = kind.split('-')
  if (family === 'container') return `bubblewrap, podman or docker${detail ? ` on ${detail}` : ''}`
  return detail ? `Python ${detail}` : 'Python'
}
