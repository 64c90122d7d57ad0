import { expect, test } from 'bun:test'
import { Rounds } from './rounds'

test('whoever asks during a round gets one more, together, and a fault stops nothing', async () => {
  const gates: PromiseWithResolvers<void>[] = []
  const faults: unknown[] = []
  const rounds = new Rounds(
    () => gates[gates.push(Promise.withResolvers()) - 1].promise,
    (error) => faults.push(error),
  )
  const first = rounds.ask()
  await new Promise(setImmediate)
  const later = [rounds.ask(), rounds.ask()]
  await new Promise(setImmediate)
  expect(gates).toHaveLength(1)
  gates[0].reject('broken')
  await first
  await new Promise(setImmediate)
  gates[1].resolve()
  await Promise.all(later)
  await rounds.stop()
  await rounds.ask()
  expect([gates.length, faults]).toEqual([2, ['broken']])
})
