export const statements = [
  `create table processes (
    id text primary key,
    role text not null,
    machine text not null,
    pid integer not null,
    home_id text not null,
    kinds text not null,
    slots integer not null,
    started_at text not null,
    seen_at double precision not null,
    lease_ends double precision not null
  )`,
  `create table cluster_state (
    id integer primary key,
    clock double precision not null,
    ticked_at double precision not null,
    data_home_id text,
    data_home text
  )`,
]
