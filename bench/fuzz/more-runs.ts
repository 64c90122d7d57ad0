// Preloaded into `bun test`: every property runs FUZZ_FACTOR times as often, from FUZZ_SEED.
import { mock } from 'bun:test'
import fc from 'fast-check'

const FAST_CHECK_RUNS = 100
const { FUZZ_FACTOR, FUZZ_SEED } = process.env
const { assert } = fc

const longer = {
  ...fc,
  assert: <T>(property: fc.IRawProperty<T>, settings: fc.Parameters<T> = {}) =>
    assert(property, {
      ...settings,
      seed: Number(FUZZ_SEED),
      numRuns: (settings.numRuns ?? FAST_CHECK_RUNS) * Number(FUZZ_FACTOR),
    }),
}
mock.module('fast-check', () => ({ ...longer, default: longer }))
