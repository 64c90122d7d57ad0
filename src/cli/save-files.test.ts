import { expect, test } from 'bun:test'
import { readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { placeFor } from './save-files'
import { replaceFile } from './write-whole'

test.each(['../up.txt', '/absolute.txt', 'a/../../up.txt', '', '.'])('refuses the name %j', (name) => {
  expect(() => placeFor(temporaryFolder(), name)).toThrow('leads out of the folder')
})

test('does not go through a linked folder', () => {
  const [folder, elsewhere] = [temporaryFolder(), temporaryFolder()]
  symlinkSync(elsewhere, join(folder, 'plots'))
  expect(() => placeFor(folder, 'plots/deep/a.png')).toThrow('is a link')
  expect(readdirSync(elsewhere)).toEqual([])
})

test('a file that does not arrive whole leaves the one before, and nothing else', async () => {
  const folder = temporaryFolder({ 'a.csv': 'before' })
  async function* broken() {
    yield Buffer.from('half')
    throw new Error('it arrived damaged')
  }
  await expect(replaceFile(join(folder, 'a.csv'), broken())).rejects.toThrow('damaged')
  expect([readdirSync(folder), await Bun.file(join(folder, 'a.csv')).text()]).toEqual([['a.csv'], 'before'])
})
