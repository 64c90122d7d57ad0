import { expect, test } from 'bun:test'
import { withoutUrlCredentials } from './url-text'

test.each([
  [
    'from https://me:p@ss@index.invalid/a, or http://token@b.invalid',
    'from https://***@index.invalid/a, or http://***@b.invalid',
  ],
  ['https://index.invalid/@team/a@1.0.0', 'https://index.invalid/@team/a@1.0.0'],
])('%s is shown as %s', (text, shown) => {
  expect(withoutUrlCredentials(text)).toBe(shown)
})
