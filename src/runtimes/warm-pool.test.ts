import { expect, test } from 'bun:test'
import { eventually } from '../../tests/support/eventually'
import { WarmPool } from './warm-pool'

const member = () => ({
  alive: true,
  async dispose() {
    this.alive = false
  },
})

test('past its size, the longest idle leaves', async () => {
  const pool = new WarmPool(2, 300)
  const members = [member(), member(), member()]
  for (const [index, one] of members.entries()) pool.put(index === 1 ? 'b' : 'a', one)
  expect(members.map(({ alive }) => alive)).toEqual([false, true, true])
  expect(pool.take('a')).toBe(members[2])
  expect(pool.take('a')).toBeUndefined()
  await pool.close()
  expect(members[1]?.alive).toBe(false)
})

test('one that died while idle is never handed out, and an old one leaves', async () => {
  const pool = new WarmPool(5, 0.01)
  const old = member()
  pool.put('a', { ...member(), alive: false })
  expect(pool.take('a')).toBeUndefined()
  pool.put('a', old)
  await eventually(() => !old.alive)
  await pool.close()
})
