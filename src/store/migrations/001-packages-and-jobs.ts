export const statements = [
  'create table marks (name text primary key)',
  `create table packages (
    id text primary key,
    owner text not null,
    name text not null,
    visibility text not null,
    is_archived integer not null,
    latest_version_id text,
    created_at text not null,
    updated_at text not null,
    unique (name, owner)
  )`,
  `create table versions (
    id text primary key,
    package_id text not null references packages (id) on delete cascade,
    version text not null,
    build integer,
    checksum text not null,
    format text not null,
    origin text not null,
    is_yanked integer not null,
    is_qualified integer not null,
    created_at text not null,
    report text not null,
    definition text not null,
    unique (package_id, version),
    unique (package_id, build)
  )`,
  'create index versions_by_checksum on versions (checksum)',
  `create table functions (
    id text primary key,
    version_id text not null references versions (id) on delete cascade,
    name text not null,
    unique (version_id, name)
  )`,
  `create table uploads (
    id text primary key,
    owner text not null,
    sha256 text not null,
    size double precision not null,
    filename text not null,
    created_at text not null
  )`,
  // The columns that may be large come last, where SQLite need not read through them.
  `create table jobs (
    id text primary key,
    package_id text not null references packages (id) on delete cascade,
    version_id text not null,
    function_name text not null,
    owner text not null,
    status text not null,
    worker text not null,
    attempts integer not null,
    cancel_requested integer not null,
    created_at text not null,
    started_at text,
    completed_at text,
    run text,
    error text,
    input_files text,
    kept_files text,
    outputs text,
    given_inputs text not null,
    inputs text
  )`,
  'create index jobs_by_package on jobs (package_id, id)',
  'create index unfinished_jobs on jobs (worker) where completed_at is null',
  `create table job_logs (
    job_id text not null references jobs (id) on delete cascade,
    next_index integer not null,
    entries text not null,
    primary key (job_id, next_index)
  )`,
  `create table job_progress (
    job_id text primary key references jobs (id) on delete cascade,
    progress text,
    outputs text
  )`,
]
