import { expect, test } from 'bun:test'
import { readEntry } from './read-entry'

const JSON_TYPE = { kind: 'object' }
const FLAGS = { kind: 'dict', item: { kind: 'boolean' } }
const flag = (key, value) => ({ key, value })

test.each([
  ['whole JSON', JSON_TYPE, '{"a": 1}', { a: 1 }, 0],
  ['half-typed JSON', JSON_TYPE, '{"a', undefined, 1],
  ['a name twice', FLAGS, [flag('a', true), flag('a', false)], undefined, 1],
  ['an entry without a name', FLAGS, [flag(undefined, true)], undefined, 1],
  ['a wrong unit', { kind: 'number', name: 'Length' }, { text: '3 kN', unit: 'm' }, '3 kN', 1],
])('what a graph keeps of %s', (_, type, draft, kept, problemCount) => {
  const { value, problems } = readEntry(draft, { name: 'x', type, required: false })
  expect([value, problems.length]).toEqual([kept, problemCount])
})
