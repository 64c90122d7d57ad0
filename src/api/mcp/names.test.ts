import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { toolName } from './names'

test('a plain name says what runs', () => {
  expect(toolName(null, 'bolted-joint', 'pre_load')).toBe('bolted-joint__pre_load')
  expect(toolName('acme', null, 'shaft')).toBe('acme__workflow__shaft')
  expect(toolName(null, 'poutre', 'flèche')).toMatch(/^poutre__fleche___[0-9a-f]{10}$/)
})

test('names are legal, and no two things share one', () => {
  const pieces = fc.constantFrom('a', '_', '__', '-', '.', 'é', '梁', 'workflow', 'x'.repeat(40))
  const part = fc.string({ unit: pieces, minLength: 1, maxLength: 3, size: 'xsmall' })
  const seen = new Map()
  fc.assert(
    fc.property(fc.option(part, { freq: 2 }), fc.option(part), part, (...identity) => {
      const name = toolName(...identity)
      expect(name).toMatch(/^(?=.*__)[\w-]{1,64}$/)
      expect(seen.get(name) ?? identity).toEqual(identity)
      seen.set(name, identity)
    }),
    { seed: 1, numRuns: 3000 },
  )
  expect(toolName(null, 'workflow', 'a')).not.toBe(toolName(null, null, 'a'))
  expect(toolName(null, 'a__b', 'c')).not.toBe(toolName('a', 'b', 'c'))
})
