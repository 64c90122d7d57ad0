import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'
import {
  type ClusterSettings,
  DEFAULT_CLUSTER_SETTINGS as DEFAULTS,
} from '../../store/cluster/cluster-settings'

const FAMILIES = ['python', 'container', 'service']
const SHORTEST_LEASE_SECONDS = 2

/** How `readSettings` reads a variable of each sort. */
interface Readers {
  positive(name: string, fallback: number): number
  oneOf<Choice extends string>(name: string, ...choices: [Choice, ...Choice[]]): Choice
}

export function readClusterSettings(
  variables: Record<string, string | undefined>,
  { positive, oneOf }: Readers,
): ClusterSettings {
  const leaseSeconds = positive('TOOLCRIB_LEASE_SECONDS', DEFAULTS.leaseSeconds)
  if (leaseSeconds < SHORTEST_LEASE_SECONDS) {
    throw new Refusal(
      'invalid',
      `TOOLCRIB_LEASE_SECONDS is ${leaseSeconds}, but must be at least ${SHORTEST_LEASE_SECONDS}.`,
    )
  }
  const kinds = variables.TOOLCRIB_KINDS?.trim()
  return {
    leaseSeconds,
    drainSeconds: positive('TOOLCRIB_DRAIN_SECONDS', DEFAULTS.drainSeconds),
    kinds: kinds ? readKinds(kinds, 'TOOLCRIB_KINDS') : null,
    dataHome: oneOf('TOOLCRIB_DATA_HOME', 'auto', 'take', 'never'),
  }
}

/** For a server that leaves jobs to workers. Services stay, as no other home has their data. */
export function leaveJobsToWorkers(settings: {
  databaseUrl?: string | null
  cluster: ClusterSettings
}): void {
  if (!settings.databaseUrl) {
    throw new Refusal(
      'invalid',
      'With --no-work nothing would run jobs, as workers need a shared database. Set TOOLCRIB_DATABASE_URL, or leave it out.',
    )
  }
  settings.cluster.kinds = ['service']
}

/** Reads a list such as `python-3.12,container`, or `none`. `source` names where it was written. */
export function readKinds(text: string, source: string): string[] {
  const kinds = text.toLowerCase().match(/[^\s,]+/g) ?? []
  if (kinds.join() === 'none') return []
  const unknown = kinds.filter((kind) => !FAMILIES.includes(kind) && !/^python-3\.\d+$/.test(kind))
  if (kinds.length > 0 && unknown.length === 0) return kinds
  const found = unknown.length > 0 ? listed(unknown.map(quote), 'and') : 'no kind'
  throw new Refusal(
    'invalid',
    `${source} has ${found}, but takes a list of ${listed(FAMILIES, 'and')}, or of Pythons such as python-3.12.`,
  )
}
