export const statements = [
  `create table sweeps (
    id text primary key,
    owner text not null,
    package_id text references packages (id) on delete cascade,
    workflow_id text references workflows (id) on delete cascade,
    version_id text,
    function_name text,
    status text not null,
    worker text not null,
    cancel_requested integer not null,
    total integer not null,
    completed integer not null,
    failed integer not null,
    created_at text not null,
    started_at text not null,
    completed_at text,
    error text,
    label text not null,
    outputs text not null,
    setup text not null
  )`,
  'create index sweeps_by_package on sweeps (package_id, id)',
  'create index sweeps_by_workflow on sweeps (workflow_id, id)',
  'create index unfinished_sweeps on sweeps (worker) where completed_at is null',
  `create table sweep_pages (
    sweep_id text not null references sweeps (id) on delete cascade,
    page integer not null,
    table_rows text not null,
    primary key (sweep_id, page)
  )`,
  `create table sweep_results (
    sweep_id text not null references sweeps (id) on delete cascade,
    item integer not null,
    child_id text,
    error text,
    outputs text,
    primary key (sweep_id, item)
  )`,
]
