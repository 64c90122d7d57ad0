import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { localPath } from './local-path'

test('a path of ours is kept whole', () => {
  expect(localPath('/packages/a%2Fb?job=1#top')).toBe('/packages/a%2Fb?job=1#top')
})

test.each(['//a.test', '/\\a.test', '/\t/a.test', '/.//a.test', 'https://a.test', 'javascript:1', '', null])(
  '%p gives /',
  (text) => {
    expect(localPath(text)).toBe('/')
  },
)

test('nothing leads to another site', () => {
  const text = fc.string({
    unit: fc.constantFrom('/', '\\', '.', '..', '\t', '\n', 'a', ':', '@', '%2f', '?', '#'),
  })
  const staysHere = (given: string) =>
    new URL(localPath(given), 'https://here.test').origin === 'https://here.test'
  fc.assert(fc.property(text, staysHere), { seed: 9, numRuns: 1000 })
})
