import { expect, test } from 'bun:test'
import { readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { distinctName, placeFor } from './save-files'

test.each(['../up.txt', '/absolute.txt', 'a/../../up.txt', '', '.'])('refuses the name %j', (name) => {
  expect(() => placeFor(temporaryFolder(), name)).toThrow('leads out of the folder')
})

test('does not go through a linked folder', () => {
  const [folder, elsewhere] = [temporaryFolder(), temporaryFolder()]
  symlinkSync(elsewhere, join(folder, 'plots'))
  expect(() => placeFor(folder, 'plots/deep/a.png')).toThrow('is a link')
  expect(readdirSync(elsewhere)).toEqual([])
})

test('files of one name do not replace each other', () => {
  const taken = new Set<string>()
  const names = ['a.csv', 'A.csv', 'a.csv', 'log', 'log'].map((name) => distinctName(name, taken))
  expect(names).toEqual(['a.csv', 'A (2).csv', 'a (3).csv', 'log', 'log (2)'])
})
