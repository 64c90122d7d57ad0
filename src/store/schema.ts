import type { Kysely } from 'kysely'
import type { Visibility } from '../model/definition'
import type { JobStatus } from '../model/job'
import type { AccountTables } from './accounts/tables'
import type { AppTables } from './app-tables'
import type { CacheTables } from './cache-tables'
import type { ClusterTables } from './cluster/tables'
import type { KeepingTables } from './keeping/tables'
import type { LibraryTables } from './library/tables'
import type { ScheduleTables } from './schedules/tables'
import type { SweepTables } from './sweeps/tables'

// Only column types that SQLite and PostgreSQL read back alike. Users' text is stored inside JSON, which
// spells out the NUL character that PostgreSQL refuses.
type Json = string
type Timestamp = string
type Flag = 0 | 1

export type RunStatus = 'pending' | 'running' | 'completed' | 'failed' | 'cancelled'

export interface Tables
  extends LibraryTables,
    SweepTables,
    KeepingTables,
    CacheTables,
    ClusterTables,
    AccountTables,
    AppTables,
    ScheduleTables {
  marks: { name: string }
  packages: {
    id: string
    owner: string
    name: string
    /** Who first deployed it. Of an organisation's members, they and its admins manage it. */
    creator: string | null
    visibility: Visibility
    is_archived: Flag
    /** The newest release that is not yanked. */
    latest_version_id: string | null
    created_at: Timestamp
    updated_at: Timestamp
  }
  versions: {
    id: string
    package_id: string
    version: string
    /** Counts a package's releases from 1. Null for a draft. */
    build: number | null
    /** Names the blob that lists the files. */
    checksum: string
    format: string
    origin: string
    is_yanked: Flag
    is_qualified: Flag
    created_at: Timestamp
    report: Json
    definition: Json
  }
  functions: { id: string; version_id: string; name: string }
  uploads: {
    id: string
    owner: string
    sha256: string
    size: number
    filename: Json
    created_at: Timestamp
  }
  jobs: {
    id: string
    package_id: string
    version_id: string
    function_name: string
    owner: string
    status: JobStatus
    /** The process that accepted or runs it. */
    worker: string
    attempts: number
    cancel_requested: Flag
    created_at: Timestamp
    started_at: Timestamp | null
    completed_at: Timestamp | null
    /** Duration, memory, interpreter and sandbox. */
    run: Json | null
    error: Json | null
    input_files: Json | null
    kept_files: Json | null
    outputs: Json | null
    given_inputs: Json
    /** Null where converting changed nothing. */
    inputs: Json | null
    /** These four are null for a job that was sent by itself. Together they are unique. */
    parent_id: string | null
    step: Json | null
    item: number | null
    retry: number | null
    replay_of: string | null
  }
  job_logs: { job_id: string; next_index: number; entries: Json }
  job_progress: { job_id: string; progress: Json | null; outputs: Json | null }
  workflows: {
    id: string
    owner: string
    creator: string | null
    slug: string
    visibility: Visibility
    is_archived: Flag
    /** 0 until a version is saved. */
    latest_version: number
    latest_version_id: string | null
    created_at: Timestamp
    updated_at: Timestamp
    name: Json
    description: Json
  }
  workflow_versions: {
    id: string
    workflow_id: string
    version: number
    node_count: number
    created_by: string
    created_at: Timestamp
    signature: Json
    graph: Json
    plan: Json
  }
  workflow_runs: {
    id: string
    /** Null, as are the version and its id, for the run of a file. */
    workflow_id: string | null
    version_id: string | null
    slug: string
    version: number | null
    owner: string
    status: RunStatus
    /** The process that drives it. */
    worker: string
    cancel_requested: Flag
    is_tracked: Flag
    /** The run, and its node, that this one is for. */
    parent_id: string | null
    step: Json | null
    resumed_from: string | null
    replay_of: string | null
    created_at: Timestamp
    completed_at: Timestamp | null
    failure: Json | null
    input_files: Json
    given_inputs: Json
    inputs: Json
    /** The graph and plan of a file. */
    unsaved: Json | null
    /** Written once, at the end. Until then they follow from the rows of its jobs. */
    node_states: Json | null
  }
  /** The packages and workflows that a workflow version, or the run of a file, needs. */
  workflow_pins: { version_id: string | null; run_id: string | null; pinned_id: string }
}

/** Every query is written once against this, for whichever database is behind it. */
export type Database = Kysely<Tables>

export const now = (): Timestamp => new Date().toISOString()

/** Ordered by time, so that the newest rows are those with the greatest ids. */
export const newId = (): string => Bun.randomUUIDv7()

export const isId = (text: string): boolean => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text)
