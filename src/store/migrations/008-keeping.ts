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
]
