/** How a process shares work with the others on its database. Without a database URL, none of it applies. */
export interface ClusterSettings {
  /** A process that has been silent for this long is taken for dead. */
  leaseSeconds: number
  /** How long a process that is told to stop lets its jobs run on. */
  drainSeconds: number
  /** The families of kinds that it takes. Null for all that the machine can run. */
  kinds: string[] | null
  /** Whether a server's home holds lasting data: if none does yet, in place of the one that does, or not. */
  dataHome: 'auto' | 'take' | 'never'
}

export const DEFAULT_CLUSTER_SETTINGS: ClusterSettings = {
  leaseSeconds: 30,
  drainSeconds: 86_400,
  kinds: null,
  dataHome: 'auto',
}
