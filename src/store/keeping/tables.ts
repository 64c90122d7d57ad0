import type { ExportFormat } from '../../model/exports/formats'

export interface KeepingTables {
  export_folders: {
    owner: string
    name: string
    /** Null leaves it to each output. */
    format: ExportFormat | null
    created_at: string
    /** JSON. */
    path: string
  }
  /** Runs and sweeps that were pruned, until the last of their jobs and nested runs has followed. */
  pruned_parents: { id: string }
}
