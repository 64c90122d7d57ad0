import { expect, test } from 'bun:test'
import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { DEFAULT_LIMITS } from '../model/limits'
import { zipOf } from './data.test-support'
import { DataFolder } from './data-folder'
import { unpackDataset } from './data-zip'

const from = join(temporaryFolder({ new: 'new' }), 'new')
const incoming = (...paths) => paths.map((path) => ({ from, path, size: 3 }))

test('one file with no place keeps all from being added', async () => {
  const folder = new DataFolder(temporaryFolder({ 'a/b.csv': 'older' }))
  await expect(folder.add(incoming('c.csv', 'a/b.csv'), false)).rejects.toThrow('already has "a/b.csv"')
  await expect(folder.add(incoming('c.csv', 'a'), true)).rejects.toThrow('both a folder and a file')
  expect(folder.list()).toEqual([{ path: 'a/b.csv', size: 5 }])
  await folder.add(incoming('ab/c/d.csv', 'a/b.csv'), true)
  expect(folder.remove('a')).toEqual([{ path: 'a/b.csv', size: 3 }])
  expect(folder.list()).toEqual([{ path: 'ab/c/d.csv', size: 3 }])
})

test('a link that a tool left is never followed', async () => {
  const [root, outside] = [temporaryFolder(), temporaryFolder({ kept: 'mine' })]
  symlinkSync(outside, join(root, 'folder'))
  symlinkSync(join(outside, 'kept'), join(root, 'file'))
  const folder = new DataFolder(root)
  expect(folder.list().map(({ path }) => path)).toEqual(['file', 'folder'])
  await expect(folder.add(incoming('folder/kept'), true)).rejects.toThrow('link')
  expect(() => folder.remove('folder/kept')).toThrow('no file or folder')
  await folder.add(incoming('file'), true)
  folder.remove('folder')
  expect([readdirSync(root), readFileSync(join(outside, 'kept'), 'utf8')]).toEqual([['file'], 'mine'])
})

async function unpacked(files, limits = {}) {
  const scratch = temporaryFolder({ 'a.zip': await zipOf(files) })
  const outcome = await unpackDataset(join(scratch, 'a.zip'), scratch, {
    ...DEFAULT_LIMITS,
    ...limits,
  }).catch((error) => error)
  return { outcome, written: [...new Bun.Glob('*/*').scanSync(scratch)] }
}

test('a zip is refused whole for its names, before a file is written', async () => {
  const { outcome, written } = await unpacked({
    ok: '',
    '../up': '',
    'a\\..\\..\\b': '',
    link: '-> ok',
    './ok': '',
  })
  expect(outcome.problems.map(({ path }) => path)).toEqual(['../up', 'a/../../b', 'link', './ok'])
  expect(written).toEqual([])
})

test('and for what it would unpack to', async () => {
  const { outcome, written } = await unpacked({ zeros: '0'.repeat(20_000) }, { datasetBytes: 10_000 })
  expect([outcome.kind, written]).toEqual(['too_large', []])
  expect((await unpacked({ a: '', b: '' }, { datasetFiles: 1 })).outcome.message).toContain(
    'TOOLCRIB_MAX_DATASET_FILES',
  )
})
