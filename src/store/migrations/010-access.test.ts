import { Database } from 'bun:sqlite'
import { expect, test } from 'bun:test'
import { statements as library } from './007-library'
import { statements } from './010-access'

test("the marks on tools become their user's own, and those on results stay", () => {
  using database = new Database(':memory:')
  const altered = ['organizations', 'packages', 'workflows'].map((table) => `create table ${table} (id text)`)
  for (const statement of [...altered, ...library]) database.run(statement)
  database.run(`insert into annotations values
    ('p', '', 'package', 'local', 1, null, '["bolts"]'), ('j', '', 'job', 'local', 1, null, '[]')`)
  for (const statement of statements) database.run(statement)
  expect(database.query('select * from tool_annotations').all()).toEqual([
    { owner: 'local', tool_id: 'p', is_starred: 1, tags: '["bolts"]' },
  ])
  expect(database.query('select subject_id from annotations').values()).toEqual([['j']])
})
