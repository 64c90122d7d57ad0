import { expect, test } from 'bun:test'
import { eventually } from '../../tests/support/eventually'
import { temporaryFolder } from '../../tests/support/folders'
import type { Job } from './job-record'
import { openStore } from './store'
import { jobOf, newPackage } from './store.test-support'

test("a lane's jobs keep their order when one of them must be read back first", async () => {
  const store = await openStore({ home: temporaryFolder(), concurrency: 2, role: 'command' })
  const blockers = Promise.withResolvers<void>()
  const ran: unknown[] = []
  await store.queue.work({
    laneOf: async ({ inputs }: Job) => (inputs.turn ? 'lane' : null),
    run: async ({ inputs }: Job) => (inputs.turn ? void ran.push(inputs.turn) : blockers.promise),
    onFault: (error) => ran.push(error),
  } as never)
  const packageId = await newPackage(store)
  const tooLargeToHold = 'x'.repeat(20_000)
  for (const inputs of [{}, {}, { turn: 1, tooLargeToHold }, { turn: 2 }])
    await store.queue.submit(jobOf(packageId, { inputs }))
  // Both slots come free at once.
  blockers.resolve()
  await eventually(() => ran.length === 2)
  await store.queue.stop()
  await store.close()
  expect(ran).toEqual([1, 2])
})
