import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { quote } from '../../model/wording'
import { Masker } from './masker'

test('masks values of four characters or more, also as JSON and URLs spell them', () => {
  const masker = new Masker(['abc', 'p@ss "w"', 'p@ss'])
  expect(masker.mask('abc p@ss "w" p@ss \\"w\\" p%40ss%20%22w%22 p@ss')).toBe('abc *** *** *** ***')
})

test('masks what a cut has left of a secret, and nothing that only resembles one elsewhere', () => {
  const secret = 'sk-0123456789'
  const masker = new Masker([secret])
  for (let kept = 4; kept <= secret.length; kept++) {
    expect(masker.mask(`key ${secret.slice(0, kept)}… is bad`)).toBe('key ***… is bad')
    expect(masker.mask(`…${secret.slice(-kept)} is bad`)).toBe('…*** is bad')
  }
  expect(masker.mask(quote(`${'x'.repeat(50)}${secret}`))).toBe(`"${'x'.repeat(50)}***…"`)
  expect(masker.mask('6789 sk-…789 sk-0')).toBe('6789 sk-…789 sk-0')
})

test('masks each line of a secret, wherever a log is cut and however its lines end', () => {
  const lines = ['BEGIN KEY', '  MIIEvQIBADAN', 'BgkqhkiG9w0B', 'END KEY']
  const masker = new Masker([lines.join('\n')])
  expect(masker.mask(lines.join('\n'))).toBe('***')
  expect(masker.mask(`${lines.slice(2).join('\n')}\ndone`)).toBe('***\n***\ndone')
  expect(masker.mask(lines.join('\r\n'))).toBe('***\r\n  ***\r\n***\r\n***')
})

test('text in pieces is masked as it would be whole', () => {
  const text = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom('a', 'b'), minLength, maxLength })
  const property = fc.property(
    fc.array(text(4, 7), { maxLength: 3 }),
    fc.array(text(0, 6)),
    (secrets, chunks) => {
      const stream = new Masker(secrets).stream()
      const masked = chunks.map((chunk) => stream.push(chunk)).join('') + stream.end()
      expect(masked).toBe(new Masker(secrets).mask(chunks.join('')))
      for (const secret of secrets) expect(masked).not.toContain(secret)
    },
  )
  fc.assert(property, { seed: 5, numRuns: 2000 })
})

test('text that cannot start a secret is not held back', () => {
  expect(new Masker(['hunter2']).stream().push('step 1\n')).toBe('step 1\n')
})
