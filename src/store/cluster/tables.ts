/** Both stay empty on SQLite. */
export interface ClusterTables {
  /** A process is alive for as long as it has a row. */
  processes: {
    id: string
    role: 'server' | 'worker' | 'command'
    machine: string
    pid: number
    home_id: string
    /** The kinds of job that it takes, as JSON. */
    kinds: string
    slots: number
    started_at: string
    /** In epoch seconds, by the database's time of day. */
    seen_at: number
    /** By `cluster_state.clock`. */
    lease_ends: number
  }
  /** One row. */
  cluster_state: {
    id: number
    /** Seconds during which the database could be reached. It stands still in an outage, so no lease runs out. */
    clock: number
    /** When the clock last moved, in epoch seconds. */
    ticked_at: number
    /** The home that holds packages' lasting data, and where it is, for people. */
    data_home_id: string | null
    data_home: string | null
  }
}
