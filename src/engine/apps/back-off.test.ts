import { expect, test } from 'bun:test'
import { BackOff } from './back-off'

test('the waits double six times, and a run of a minute starts them anew', () => {
  const backOff = new BackOff(1)
  const runs = [0, 0, 59_999, 60_000, 0, 0, 0, 0, 0, 0]
  expect(runs.map((ms) => backOff.next(ms))).toEqual([1, 2, 4, 1, 2, 4, 8, 16, 32, null])
})
