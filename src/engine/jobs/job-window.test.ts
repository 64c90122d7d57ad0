import { expect, test } from 'bun:test'
import { JobWindow } from './job-window'

test('no more than the window is under way, and every item is done once', async () => {
  const window = new JobWindow(() => 3)
  const done: string[] = []
  let underWay = 0
  let most = 0
  const feed = (parent: string) =>
    window.forEach(50, async (item) => {
      await window.inTurn(parent, async () => {
        most = Math.max(most, ++underWay)
        await new Promise(setImmediate)
        underWay--
        done.push(`${parent}${item}`)
      })
    })
  await Promise.all([feed('a'), feed('b')])
  expect([most, done.length, new Set(done).size]).toEqual([3, 100, 100])
})

test('parents take turns, one that is dismissed gets none, and a failure frees its place', async () => {
  const window = new JobWindow(() => 1)
  const gate = Promise.withResolvers<void>()
  const order: string[] = []
  const first = window.inTurn('large', () => gate.promise).catch(() => 'failed')
  const turns = ['large', 'large', 'large', 'gone', 'small'].map((parent) =>
    window.inTurn(parent, async () => order.push(parent)),
  )
  window.dismiss('gone')
  gate.reject(new Error('failed'))
  expect(await Promise.all([first, ...turns])).toEqual(['failed', 1, 3, 4, null, 2])
  expect(order).toEqual(['large', 'small', 'large', 'large'])
})

test('jobs that wait for their lane leave the window to others', async () => {
  const window = new JobWindow(() => 2)
  const gate = Promise.withResolvers<string>()
  const laned = ['a', 'b', 'gone'].map((parent) => window.inLane('tool', parent, () => gate.promise))
  expect(await window.inTurn('c', async () => 'passed')).toBe('passed')
  window.dismiss('gone')
  gate.resolve('done')
  expect(await Promise.all(laned)).toEqual(['done', 'done', null])
})

test('work that is under way widens with the window', async () => {
  let size = 1
  let underWay = 0
  const seen: number[] = []
  const window = new JobWindow(() => size)
  await window.forEach(12, async (item) => {
    await window.inTurn('a', async () => {
      seen.push(++underWay)
      await new Promise(setImmediate)
      if (item === 2) size = 4
      underWay--
    })
  })
  expect([seen.slice(0, 3), Math.max(...seen), seen.length]).toEqual([[1, 1, 1], 4, 12])
})
