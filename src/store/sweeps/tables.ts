type Json = string

/** `preparing` is a sweep whose table is still being stored. Nothing shows it. */
export type SweepStatus = 'preparing' | 'running' | 'completed' | 'failed' | 'cancelled'

export interface SweepTables {
  sweeps: {
    id: string
    owner: string
    package_id: string | null
    workflow_id: string | null
    /** Of the package or the workflow. Null for a workflow file. */
    version_id: string | null
    function_name: string | null
    status: SweepStatus
    /** The process that drives it. */
    worker: string
    cancel_requested: 0 | 1
    total: number
    completed: number
    failed: number
    created_at: string
    started_at: string
    completed_at: string | null
    error: Json | null
    label: Json
    /** The columns of its outputs. */
    outputs: Json
    /** Its columns, ranges, fixed inputs and the ids of its uploads. */
    setup: Json
  }
  /** The rows of a sweep's table, many to a page. Ranges need none. */
  sweep_pages: { sweep_id: string; page: number; table_rows: Json }
  /** How each row ended. `child_id` is its job or workflow run; a row with bad inputs has none. */
  sweep_results: {
    sweep_id: string
    item: number
    child_id: string | null
    error: Json | null
    outputs: Json | null
  }
}
