export const statements = [
  'create table agreements (name text primary key, value text not null)',
  `create table blob_claims (
    id text primary key,
    blob_key text not null,
    state text not null,
    expires_at text not null
  )`,
  'create index claims_by_blob on blob_claims (blob_key)',
  `create table package_texts (
    name text primary key,
    package_id text references packages (id) on delete cascade,
    key_id text,
    content text not null
  )`,
  'create index texts_by_package on package_texts (package_id)',
]
