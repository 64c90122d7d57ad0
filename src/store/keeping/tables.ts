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
  /** What all processes must have alike: the file store and the key. The value is JSON. */
  agreements: { name: string; value: string }
  /** Who is putting or removing a blob of a file store outside the home. */
  blob_claims: { id: string; blob_key: string; state: 'held' | 'released' | 'removing'; expires_at: string }
  /** On PostgreSQL, what a laptop keeps in small files beside its database. */
  package_texts: {
    name: string
    package_id: string | null
    /** Of the key that `content` is encrypted with. Null for plain text. */
    key_id: string | null
    content: string
  }
}
