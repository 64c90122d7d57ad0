const OF_TOOLS = "from annotations where kind in ('package', 'workflow')"

export const statements = [
  'alter table organizations add column founder text',
  'alter table packages add column creator text',
  'alter table workflows add column creator text',
  "alter table workflows add column visibility text not null default 'private'",
  `create table tool_annotations (
    owner text not null,
    tool_id text not null,
    is_starred integer not null,
    tags text not null,
    primary key (owner, tool_id)
  )`,
  `insert into tool_annotations select owner, subject_id, is_starred, tags ${OF_TOOLS}`,
  `delete ${OF_TOOLS}`,
]
