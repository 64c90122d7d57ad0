export const statements = [
  `create table export_folders (
    owner text not null,
    name text not null,
    format text,
    created_at text not null,
    path text not null,
    primary key (owner, name)
  )`,
  'create table pruned_parents (id text primary key)',
  'create index tracked_runs on workflow_runs (id) where is_tracked = 1',
  'create index resuming_runs on workflow_runs (resumed_from) where resumed_from is not null',
]
