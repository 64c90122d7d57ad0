import { expect, test } from 'bun:test'
import fc from 'fast-check'
import type { Result } from '../result'
import type { Port, PortType } from '../types/port-type'
import type { Value } from '../values/value'
import { inputAt, inputText, readDomain } from './domain'
import { readGoal } from './goal'
import { nextPositions, type Question, type Trial } from './search'
import { verdictOf } from './verdict'

const FLOAT: PortType = { kind: 'number', name: 'Float' }
const INTEGER: PortType = { kind: 'number', name: 'Integer' }
const LENGTH: PortType = { kind: 'number', name: 'Length' }
const SEEDED = { seed: 7, numRuns: 150 }
const port = (name: string, type: PortType): Port => ({ name, type, required: true })
const domainOf = (text: string, type: PortType) => readDomain(text, { keys: ['x'], port: port('x', type) })
const messageOf = (result: Result<unknown>) => (result.ok ? null : result.problems[0]?.message)

function sure<T>(result: Result<T>): T {
  if (!result.ok) throw new Error(result.problems[0]?.message)
  return result.value
}

function seek(
  f: (x: number) => Value,
  range: string,
  goal: string,
  { type = FLOAT, largest = false, most = 500 } = {},
) {
  const question: Question = {
    keys: ['x'],
    domain: sure(domainOf(range, type)),
    goal: sure(readGoal(goal, [port('y', FLOAT), port('ok', { kind: 'boolean' })])),
    prefer: largest ? 'largest' : 'smallest',
  }
  const trials: Trial[] = []
  for (
    let next = nextPositions(question, trials);
    next.length > 0 && trials.length < most;
    next = nextPositions(question, trials)
  )
    for (const at of next) trials.push({ at, output: f(Number(inputAt(question.domain, at))), error: null })
  return { ...verdictOf(question, trials), trials }
}

const within = (min: number, max: number) => fc.double({ min, max, noNaN: true })

test('the edge of a monotonic function is found from the safe side, in few runs', () => {
  fc.assert(
    fc.property(within(1.01, 99), fc.boolean(), (edge, largest) => {
      const { answer, outcome, trials } = seek(
        (x) => x ** 3,
        '1..100',
        `y ${largest ? '<=' : '>='} ${edge ** 3}`,
        { largest },
      )
      expect(outcome).toBe('found')
      const beyond = (Number(answer?.at) - edge) * (largest ? -1 : 1)
      expect(beyond).toBeGreaterThan(-1e-13)
      expect(beyond).toBeLessThan(edge * 1.1e-6)
      expect(trials.length).toBeLessThan(65)
    }),
    SEEDED,
  )
})

test('of several roots, the preferred one is found', () => {
  fc.assert(
    fc.property(within(-9, -4), within(-3, 3), within(4, 9), fc.boolean(), (a, b, c, largest) => {
      const { answer, warnings } = seek((x) => (x - a) * (x - b) * (x - c), '-10..10', 'y = 0', { largest })
      expect(answer?.at).toBeCloseTo(largest ? c : a, 5)
      expect(warnings.join()).toContain('another answer')
    }),
    SEEDED,
  )
})

test('whatever the function does, an answer was run, meets the goal, and is the best that was run', () => {
  const outputs = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom<Value>('NaN', 'Infinity', null, 'text'),
  )
  const holds = { '<': (y: number) => y < 1, '>=': (y: number) => y >= 1, '=': (y: number) => y === 1 }
  const relations = fc.constantFrom('<', '>=', '=')
  fc.assert(
    fc.property(
      fc.func(outputs),
      relations,
      fc.boolean(),
      fc.constantFrom(FLOAT, INTEGER),
      (f, relation, largest, type) => {
        const { answer, trials } = seek(f, '-500..500', `y ${relation} 1`, { largest, type, most: 120 })
        const positions = trials.map(({ at }) => at)
        const good = positions.filter((at) => f(at) !== null && holds[relation](Number(f(at))))
        expect(answer?.at).toBe(good.length > 0 ? (largest ? Math.max : Math.min)(...good) : undefined)
        expect(new Set(positions).size).toBe(positions.length)
        expect(positions.every((at) => Math.abs(at) <= 500 && (type === FLOAT || Number.isInteger(at)))).toBe(
          true,
        )
      },
    ),
    { ...SEEDED, numRuns: 60 },
  )
})

test('a whole number is found exactly', () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e9, max: 1e9 }), (edge) => {
      expect(seek((x) => x >= edge, '-1000000000..1000000000', 'ok', { type: INTEGER }).answer?.at).toBe(
        edge + 0,
      )
    }),
    SEEDED,
  )
})

test('a jump and a pole are no roots, and a root behind one is still found', () => {
  for (const f of [(x: number) => (x < Math.E ? -1 : 1), (x: number) => 1 / (x - Math.E)]) {
    const { outcome, warnings } = seek(f, '0..10', 'y = 0')
    expect(outcome).toBe('none')
    expect(warnings[0]).toMatch(
      /passes the target without meeting it, from .* at 2\.71828182845.* a jump, a pole/,
    )
  }
  expect(seek(Math.tan, '1..4', 'y = 0').answer?.at).toBeCloseTo(Math.PI, 7)
})

test('a value that gives NaN does not hide the answer beside it, and is reported', () => {
  const { answer, warnings } = seek((x) => (x === 10 ? 'NaN' : x), '0..32', 'y >= 9.7')
  expect(answer?.at).toBeCloseTo(9.7, 4)
  expect(warnings[0]).toMatch(/^1 of \d+ runs gave no value\. At x = 10: y is NaN\.$/)
  expect(seek((x) => (x < 5 ? 'NaN' : x), '0..32', 'y >= 1').warnings[0]).toContain(
    'may hide a better answer',
  )
  expect(seek(() => null, '0..1', 'y < 1').statement).toBe(
    'No run gave a value for y, so nothing is known of y < 1.',
  )
})

test('a statement claims only what was shown', () => {
  const missed = seek((x) => (x - 3) ** 2 + 1, '0..32', 'y < 1')
  expect(missed.statement).toBe(
    'No value of x from 0 to 32 was found to meet y < 1. The closest is x = 3, with y = 1.',
  )
  expect(missed.notes.join()).toContain('scanned at 33 values, 1 apart')
  expect(seek((x) => x, '12, 8, 10', 'y > 9').statement).toBe(
    'x = 10 gives y = 10. It is the smallest value that meets y > 9.',
  )
  expect(seek((x) => x - 1e-9, '1, 2', 'y < 1').statement).toContain('y = 0.999999999.')
  expect(seek(Math.sin, '0..6', 'y > 0.5').warnings[0]).toContain('Not every value past the answer')
  expect(seek((x) => x, '0..32', 'y > 9.7', { most: 35 })).toMatchObject({ outcome: 'unfinished', notes: [] })
  expect(seek((x) => Math.min(x, 7.3), '0..32', 'y = 7.3').answer?.at).toBeCloseTo(7.3, 4)
})

test('goals and ranges are read with their units', () => {
  const outputs = [port('T', { kind: 'number', name: 'Temperature' }), port('ok', { kind: 'boolean' })]
  expect(sure(readGoal('t = 20 °C ± 0.5', outputs))).toMatchObject({
    keys: ['T'],
    target: 293.15,
    tolerance: 0.5,
  })
  expect(sure(readGoal('ok', outputs))).toMatchObject({ target: true, relation: '=' })
  expect(sure(domainOf('8..24 mm', LENGTH))).toMatchObject({ from: 8, to: 24, unit: 'mm' })
  expect(sure(domainOf('8 mm..1 in:5', LENGTH))).toMatchObject({ from: 8, to: 25.4, scanCount: 5 })
  expect(sure(domainOf('1 in, 8 mm, 1 cm', LENGTH))).toMatchObject({ values: ['8 mm', '1 cm', '1 in'] })
  const slider = { ...port('x', FLOAT), widget: { kind: 'slider', options: { min: 1, max: 50, step: 1 } } }
  expect(sure(readDomain('', { keys: ['x'], port: slider }))).toMatchObject({
    from: 1,
    to: 50,
    whole: true,
    scanCount: 50,
  })
  for (const [goal, words] of [
    ['T < 3 mm', 'needs a Temperature'],
    ['T', 'needs a target'],
    ['T != 3', 'is not a goal'],
    ['1 < T < 3', 'is not a goal'],
    ['T < 3 ± 1', 'only with "="'],
    ['T = 3 ± 1 %', 'is no tolerance'],
    ['ok = maybe', 'true or false'],
    ['U < 3', 'The outputs are T and ok'],
  ] as const)
    expect(messageOf(readGoal(goal, outputs))).toContain(words)
  for (const [range, words] of [
    ['8, 10, 12 mm', 'Only some values'],
    ['8,10', 'a space after each comma'],
    ['8 kg..9 kg', 'needs a Length'],
    ['8..8', 'are the same'],
    ['', 'no choices or bounds'],
  ] as const)
    expect(messageOf(domainOf(range, LENGTH))).toContain(words)
})

test('an answer that is a list keeps every digit, as it is copied', () => {
  const domain = sure(domainOf('[[0.123456, 1], [0.123457, 1]]', { kind: 'list', item: FLOAT }))
  expect(inputText(domain, 1)).toBe('[0.123457, 1]')
})
