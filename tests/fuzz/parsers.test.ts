import { test } from 'bun:test'
import fc from 'fast-check'
import { PARSERS } from './parsers'
import { survivesSpoiling } from './spoil'

// `npm run bench -- fuzz` runs many more.
test.each(Object.entries(PARSERS))('%s: spoilt input is read or refused', async (_, parser) => {
  for (const sample of parser.samples) await parser.read(sample)
  await fc.assert(survivesSpoiling(parser), { seed: 1, numRuns: 100 })
})
