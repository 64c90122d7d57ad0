import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { BLOCK, changeMembers, EntrySet } from './members'

// Around 512 members, a list becomes a bitmap.
const offsets = fc
  .tuple(fc.constantFrom(0, 1, 40, 511, 512, 513, BLOCK), fc.nat(BLOCK), fc.constantFrom(1, 3, 4099))
  .map(
    ([size, first, stride]) => new Set(Array.from({ length: size }, (_, n) => (first + n * stride) % BLOCK)),
  )
const blocks = fc.tuple(offsets, offsets)

const all = (offsets, isMember) => new Map([...offsets].map((offset) => [offset, isMember]))

function setOf(members) {
  const set = new EntrySet(members.length)
  for (const [block, one] of members.entries()) set.addMembers(block, changeMembers('', all(one, true)))
  return set
}

test('members that are added and removed in turns are those of plain sets', () => {
  fc.assert(
    fc.property(offsets, offsets, offsets, (first, second, removed) => {
      const members = [all(first, true), all(second, true), all(removed, false)].reduce(changeMembers, '')
      const left = [...first.union(second).difference(removed)].sort((x, y) => y - x)
      const set = new EntrySet(1)
      set.addMembers(0, members)
      expect(set.page(BLOCK, 0).numbers).toEqual(left)
      expect(members === '').toBe(left.length === 0)
    }),
    { seed: 7, numRuns: 100 },
  )
})

test('a page of an intersection is that of plain sets', () => {
  fc.assert(
    fc.property(blocks, blocks, fc.nat(600), fc.integer({ min: 1, max: 60 }), (a, b, offset, limit) => {
      const both = a.flatMap((one, block) => [...one.intersection(b[block])].map((n) => block * BLOCK + n))
      const set = setOf(a)
      set.keepOnly(setOf(b))
      const numbers = both.sort((x, y) => y - x).slice(offset, offset + limit)
      expect(set.page(limit, offset)).toEqual({ numbers, total: both.length })
    }),
    { seed: 7, numRuns: 100 },
  )
})
