import { expect, test } from 'bun:test'
import { laneBetween } from './lanes'

const [source, target] = [
  { x: 0, y: 100 },
  { x: 500, y: 100 },
]
const card = (y, height) => ({ x: 150, y, width: 200, height })

test('an edge passes a card on its nearer side, or through a gap, and else goes straight', () => {
  expect(laneBetween(source, target, [card(80, 200)])).toEqual({ y: 70, from: 150, to: 350 })
  expect(laneBetween(source, target, [card(-100, 220), card(150, 200)]).y).toBe(130)
  expect(laneBetween(source, target, [card(120, 200)])).toBeUndefined()
  expect(laneBetween(source, target, [card(-2000, 4000)])).toBeUndefined()
})
