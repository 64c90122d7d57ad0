import { expect, test } from 'bun:test'
import { listensBeyondLoopback } from './exposure'

test.each([
  ['00000000:0BB9', '0A', true],
  ['0A01A8C0:0BB9', '0A', true],
  ['00000000000000000000000000000000:0BB9', '0A', true],
  ['0100007F:0BB9', '0A', false],
  ['00000000000000000000000001000000:0BB9', '0A', false],
  ['0000000000000000FFFF00000100007F:0BB9', '0A', false],
  ['00000000:0BBA', '0A', false],
  ['0A01A8C0:0BB9', '01', false],
])('a socket at %s in state %s exposes port 3001: %p', (local, state, expected) => {
  const table = `  sl  local_address rem_address   st\n   0: ${local} 00000000:0000 ${state} 00000000:00000000\n`
  expect(listensBeyondLoopback(3001, table)).toBe(expected)
})
