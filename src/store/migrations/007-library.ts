export const statements = [
  `create table annotations (
    subject_id text not null,
    file text not null,
    kind text not null,
    owner text not null,
    is_starred integer not null,
    label text,
    tags text not null,
    primary key (subject_id, file)
  )`,
  'create index annotations_by_kind on annotations (kind)',
  `create table workspaces (
    id text primary key,
    owner text not null,
    name text not null,
    folded_name text not null,
    unique (folded_name, owner)
  )`,
  `create table workspace_tools (
    workspace_id text not null references workspaces (id) on delete cascade,
    tool_id text not null,
    primary key (workspace_id, tool_id)
  )`,
  `create table recent_tools (
    owner text not null,
    tool_id text not null,
    function_name text not null,
    used_at text not null,
    primary key (owner, tool_id, function_name)
  )`,
  // Whoever deletes a job need not know of the index: the entry that is left with no subject tells it.
  `create table search_entries (
    number integer primary key,
    job_id text references jobs (id) on delete set null,
    run_id text references workflow_runs (id) on delete set null,
    sweep_id text references sweeps (id) on delete set null,
    file text not null,
    open_status text,
    terms text not null
  )`,
  'create unique index entries_by_job on search_entries (job_id, file) where job_id is not null',
  'create unique index entries_by_run on search_entries (run_id) where run_id is not null',
  'create unique index entries_by_sweep on search_entries (sweep_id) where sweep_id is not null',
  'create index open_entries on search_entries (open_status, job_id, run_id, sweep_id) where open_status is not null',
  'create index orphaned_entries on search_entries (number) where job_id is null and run_id is null and sweep_id is null',
  // The block leads, so that a batch of new jobs writes a few neighbouring pages rather than one for each word.
  `create table search_terms (
    block integer not null,
    term text not null,
    members text not null,
    primary key (block, term)
  )`,
]
