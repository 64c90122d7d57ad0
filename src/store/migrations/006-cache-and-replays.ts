export const statements = [
  // By job, so that a job which ran twice is found only under the key of its last attempt.
  `create table job_cache (
    job_id text primary key references jobs (id) on delete cascade,
    key text not null
  )`,
  'create index job_cache_by_key on job_cache (key, job_id)',
  'alter table jobs add column replay_of text',
  'alter table workflow_runs add column replay_of text',
]
