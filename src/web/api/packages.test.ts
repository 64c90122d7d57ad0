import { expect, test } from 'bun:test'
import { allPages } from './packages'

test('every page is read, and an item that slides into the next page is kept once', async () => {
  const pages = [['a', 'b'], ['b', 'c'], ['d']]
  const found = await allPages(async (page) => ({
    items: (pages[page - 1] ?? []).map((id) => ({ id })),
    total: 5,
  }))
  expect(found.map(({ id }) => id)).toEqual(['a', 'b', 'c', 'd'])
})
