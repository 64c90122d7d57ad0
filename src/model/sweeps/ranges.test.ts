import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { gridRow, readRange } from './ranges'

const placeOf = (type) => ({ keys: ['d'], port: { name: 'd', type, required: true } })
const LENGTH = placeOf({ kind: 'number', name: 'Length' })
const COUNT = placeOf({ kind: 'number', name: 'Integer' })

function read(text, place = LENGTH) {
  const axis = readRange(text, place)
  if (!axis.ok) return axis.problems[0].message
  return [axis.value.unit, ...Array.from({ length: axis.value.count }, (_, index) => axis.value.at(index))]
}

test('each point is the decimal that a person would write', () => {
  const whole = fc.integer({ min: -1e6, max: 1e6 })
  const property = fc.property(
    whole,
    whole,
    fc.integer({ min: 2, max: 40 }),
    fc.nat(12),
    (first, step, count, places) => {
      const written = (index) => `${first + index * step}e-${places}`
      const points = Array.from({ length: count }, (_, index) => Number(written(index)))
      expect(read(`${written(0)} mm..${written(count - 1)} mm:${count}`)).toEqual(['mm', ...points])
    },
  )
  fc.assert(property, { seed: 7, numRuns: 300 })
})

test('any text gives a range or a sentence', () => {
  const text = fc.string({ unit: fc.constantFrom(...'019.:-,e m[]'.split(''), '..'), maxLength: 12 })
  const property = fc.property(text, (range) => {
    const axis = readRange(range, LENGTH)
    if (axis.ok) expect(axis.value.at(axis.value.count - 1)).not.toBeNaN()
    else expect(axis.problems[0].message).toMatch(/^d cannot vary over .*[.?]$/)
  })
  fc.assert(property, { seed: 7, numRuns: 2000 })
})

test.each([
  ['8..24 mm:3', ['mm', 8, 16, 24]],
  ['1 cm..30 mm:3', ['cm', 1, 2, '30 mm']],
  ['0,5 .. -0,5 : 3', [null, 0.5, 0, -0.5]],
  ['5..5:1', [null, 5]],
  ['[8 mm, 0.01]', [null, '8 mm', 0.01]],
  ['1..2:1', expect.stringContaining('at least 2')],
  ['1..2', expect.stringContaining('Write FROM..TO:COUNT')],
  ['1...2:3', expect.stringContaining('Write FROM..TO:COUNT')],
  ['1 kg..2 kg:2', expect.stringContaining('d needs a Length')],
  ['1,250..2:2', expect.stringContaining('could mean')],
  ['0..Infinity:2', expect.stringContaining('not a finite number')],
])('%s', (text, expected) => expect(read(text)).toEqual(expected))

test('whole numbers are neither rounded nor made doubles', () => {
  expect(read('1..10:3', COUNT)).toContain('the step is 4.5')
  expect(read('9007199254740993..9007199254740995:2', COUNT)).toEqual([
    null,
    9007199254740993n,
    9007199254740995n,
  ])
})

test('the last axis of a grid changes fastest', () => {
  const axes = ['1..2:2', '10..30:3'].map((text) => readRange(text, COUNT).value)
  expect([0, 1, 2, 3, 4, 5].map((row) => gridRow(axes, row).join())).toEqual([
    '1,10',
    '1,20',
    '1,30',
    '2,10',
    '2,20',
    '2,30',
  ])
})
