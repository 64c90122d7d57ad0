import type { SubjectKind } from '../../model/library/annotation'

export interface LibraryTables {
  /** A row exists only while it holds a star, a label or a tag. */
  annotations: {
    /** Of a job, workflow run or sweep. For a file, of its job. */
    subject_id: string
    /** Such as `outputs/plot`, as JSON. Empty for the subject itself. */
    file: string
    kind: SubjectKind
    owner: string
    is_starred: 0 | 1
    /** JSON, as are the tags. */
    label: string | null
    tags: string
  }
  /** Each user's own, on packages and workflows. `tags` is JSON. */
  tool_annotations: { owner: string; tool_id: string; is_starred: 0 | 1; tags: string }
  workspaces: { id: string; owner: string; name: string; folded_name: string }
  /** A tool is a package or a workflow. */
  workspace_tools: { workspace_id: string; tool_id: string }
  recent_tools: { owner: string; tool_id: string; function_name: string; used_at: string }
  /** Numbers each job, workflow run, sweep and file, from the oldest. */
  search_entries: {
    number: number
    job_id: string | null
    run_id: string | null
    sweep_id: string | null
    /** As in `annotations`. */
    file: string
    /** The status that was indexed, while it may still change. */
    open_status: string | null
    /** With spaces between them. */
    terms: string
  }
  /** Which entries of a block have a term. */
  search_terms: { block: number; term: string; members: string }
}
