import type { PackageDefinition } from '../model/definition'
import { ARCHITECTURE } from './container/architecture'
import { findEngine } from './container/container-engine'
import type { ContainerSettings } from './context'
import { minorOf } from './python/interpreters'
import type { Runtimes } from './runtimes'

/** The kind of the functions that keep lasting data. */
export const SERVICE_KIND = 'service'

const pythonKind = (version: string): string => `python-3.${minorOf(version)}`

/** What a machine needs, to run a version's functions as they were checked. */
export function kindOf({ environment }: PackageDefinition): string {
  if (environment.kind === 'python') return pythonKind(environment.version)
  if (environment.kind !== 'container') return SERVICE_KIND
  return `container-${environment.architecture.replace(/\W/g, '') || ARCHITECTURE}`
}

export async function pythonKinds({ python }: Runtimes): Promise<string[]> {
  const found = await python.environments.interpreters.all()
  return [...new Set(found.map(({ version }) => pythonKind(version)))].sort()
}

/** An image that is deployed needs no engine where there is a sandbox. */
export async function containerKinds(
  runtimes: Runtimes,
  { jobs, engine }: ContainerSettings,
): Promise<string[]> {
  const inSandbox = jobs === 'sandbox' && (await runtimes.sandbox()).available
  return inSandbox || (await findEngine(engine).catch(() => null)) ? [`container-${ARCHITECTURE}`] : []
}

/** Completes "a machine that has …". */
export function meansOf(kind: string): string {
  const [family, detail] = kind.split('-')
  if (family === 'container') return `bubblewrap, podman or docker${detail ? ` on ${detail}` : ''}`
  return detail ? `Python ${detail}` : 'Python'
}
