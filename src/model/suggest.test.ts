import { expect, test } from 'bun:test'
import { didYouMean, nearestName } from './suggest'

test.each([
  ['diamter', 'diameter'],
  ['Diameter', 'diameter'],
  ['froce', 'force'],
  ['D', 'd'],
  ['temperature', undefined],
  ['x', undefined],
  ['', undefined],
])('the nearest name to %p is %p', (name, expected) => {
  expect(nearestName(name, ['d', 'diameter', 'force', 'pitch'])).toBe(expected)
})

test('prefers the closest of several', () => {
  expect(nearestName('force_z', ['force', 'force_x_max', 'force_y'])).toBe('force_y')
})

test('gives a sentence to append, or nothing', () => {
  expect(didYouMean('pich', ['pitch'])).toBe(' Did you mean "pitch"?')
  expect(didYouMean('pich', [])).toBe('')
})
