export const statements = [
  'create table owners (name text primary key)',
  `create table users (
    name text primary key references owners (name),
    is_admin integer not null,
    is_disabled integer not null,
    password_hash text,
    created_at text not null,
    email text
  )`,
  `create table organizations (
    slug text primary key references owners (name) on delete cascade,
    created_at text not null,
    display_name text not null
  )`,
  `create table members (
    user_name text not null references users (name),
    slug text not null references organizations (slug) on delete cascade,
    role text not null,
    primary key (user_name, slug)
  )`,
  'create index members_by_organization on members (slug)',
  `create table identities (
    subject text primary key,
    user_name text not null references users (name)
  )`,
  'create index identities_by_user on identities (user_name)',
  `create table credentials (
    id text primary key,
    hash text not null unique,
    kind text not null,
    user_name text references users (name),
    app_id text,
    session_id text,
    created_at text not null,
    expires_at text not null,
    used_at text,
    label text
  )`,
  'create index credentials_by_user on credentials (user_name, kind)',
  'create index credentials_by_expiry on credentials (expires_at)',
  'create table sign_in_attempts (source text primary key, attempts integer not null, expires_at text not null)',
  'create index sign_in_attempts_by_expiry on sign_in_attempts (expires_at)',
  `create table audit_entries (
    id text primary key,
    created_at text not null,
    actor text,
    action text not null,
    outcome text not null,
    address text,
    target text,
    details text
  )`,
  'create index audit_entries_by_actor on audit_entries (actor, id)',
]
