import { expect, test } from 'bun:test'
import { chooseEvicted, type Warm } from './eviction'

/** They were used in the order given, a second apart, and the last one just now. */
function evicted(room: object, ...tools: Partial<Warm>[]) {
  const all = tools.map((tool, index) => ({
    busy: false,
    warmSeconds: 300,
    memoryMb: 100,
    usedAt: index * 1000,
    ...tool,
  }))
  const now = (tools.length - 1) * 1000
  return chooseEvicted(all, { count: 9, memoryMb: 9999, ...room }, now).map((one) => all.indexOf(one))
}

test('each leaves at its own age', () => {
  expect(evicted({}, {}, { warmSeconds: 1.5 }, { warmSeconds: 1.5 }, {})).toEqual([1])
})

test('past the count the least recently used leave, but no pinned or busy one', () => {
  expect(evicted({ count: 3 }, { warmSeconds: null }, { busy: true, warmSeconds: 0 }, {}, {}, {})).toEqual([
    2, 3,
  ])
})

test('past the memory the largest leave, but not the one that was used last', () => {
  expect(evicted({ memoryMb: 1100 }, {}, { memoryMb: 500 }, { memoryMb: 900 })).toEqual([1])
  expect(evicted({ memoryMb: 100 }, { memoryMb: 900 })).toEqual([])
})
