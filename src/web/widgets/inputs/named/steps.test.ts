import { expect, test } from 'bun:test'
import { stepped, usualStep } from './steps'

test('steps are exact in decimals', () => {
  expect([stepped(0, 3, 0.1), stepped(-0.3, 3, 0.1), stepped(1.1, -1, 1e-7)]).toEqual([0.3, 0, 1.0999999])
})

test('a slider without a step moves by whole numbers where its ends are whole', () => {
  const float = { kind: 'number', name: 'Float' } as const
  expect([usualStep(1, 30, float), usualStep(0, 1, float), usualStep(0.004, 0.03, float)]).toEqual([
    1, 0.01, 0.0001,
  ])
})
