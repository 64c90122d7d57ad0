export const statements = [
  `create table apps (
    package_id text primary key references packages (id) on delete cascade,
    owner text not null,
    is_stopped integer not null,
    pinned_version_id text,
    served_version_id text
  )`,
]
