import { expect, test } from 'bun:test'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { finishSwap } from './swap-home'

const KEPT = { 'restoring/kept-as': 'then' }
const NEW = { 'restoring/toolcrib.db': 'new', 'restoring/blobs/b': 'new' }
const MOVED_OUT = {
  'replaced/then/toolcrib.db': 'old',
  'replaced/then/toolcrib.db-wal': 'old',
  'replaced/then/blobs/a': 'old',
}

test.each([
  [
    'before anything moved',
    { ...KEPT, ...NEW, 'toolcrib.db': 'old', 'toolcrib.db-wal': 'old', 'blobs/a': 'old' },
  ],
  [
    'between the database and its log',
    { ...KEPT, ...NEW, 'replaced/then/toolcrib.db': 'old', 'toolcrib.db-wal': 'old', 'blobs/a': 'old' },
  ],
  [
    'with half moved in',
    { ...KEPT, ...MOVED_OUT, 'restoring/cleared': '', 'toolcrib.db': 'new', 'restoring/blobs/b': 'new' },
  ],
  ['while clearing up', { ...MOVED_OUT, 'restoring/cleared': '', 'toolcrib.db': 'new', 'blobs/b': 'new' }],
])('a restore that died %s is finished, and loses neither home', (_, files) => {
  const home = temporaryFolder(files)
  finishSwap(home)
  for (const [path, text] of Object.entries({ ...MOVED_OUT, 'toolcrib.db': 'new', 'blobs/b': 'new' }))
    expect([path, readFileSync(join(home, path), 'utf8')]).toEqual([path, text])
  expect(['restoring', 'toolcrib.db-wal', 'blobs/a'].filter((path) => existsSync(join(home, path)))).toEqual(
    [],
  )
})
