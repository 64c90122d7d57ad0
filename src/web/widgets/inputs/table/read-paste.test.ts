import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { splitCells } from '../paste'
import { readPaste } from './read-paste'

const field = (name, type, label?) => ({ name, type, label, required: true })
const LENGTH = { kind: 'number', name: 'Length' }
const FIELDS = [
  field('name', { kind: 'string' }),
  field('d', LENGTH, 'Bore'),
  field('D', LENGTH, 'Outer diameter'),
  field('sealed', { kind: 'boolean' }),
]

function pasted(text, start = 0) {
  const read = readPaste(splitCells(text), FIELDS, start)
  return read.ok ? [read.value.fields.map(({ name }) => name), ...read.value.rows] : read.problems[0].message
}

test('cells without headings fill the columns from the one pasted into', () => {
  expect(pasted('1,5\t2\r\n3\r\n\r\n', 1)).toEqual([
    ['d', 'D'],
    ['1,5', '2'],
    ['3', ''],
  ])
})

test('headings choose the columns, by name or label, and give bare numbers their unit', () => {
  expect(pasted('outer_diameter [in]\td (mm)\tNAME\n2\t12,5\tA\n3 cm\t1,234\tB', 3)).toEqual([
    ['D', 'd', 'name'],
    ['2 in', '12,5 mm', 'A'],
    ['3 cm', '1,234 mm', 'B'],
  ])
})

test('a row of data is not taken for headings because one cell names a column', () => {
  expect(pasted('Bore\t1\t2')).toEqual([
    ['name', 'd', 'D'],
    ['Bore', '1', '2'],
  ])
})

test.each([
  ['A\t2,5\t1.250', '"2,5" has a decimal comma, so "1.250" could mean 1,250 or 1250'],
  ['A\t1.234,5\t1.250', '"1.250" could mean'],
  ['Bore\tWidth\n1\t2', 'no column is named "Width"'],
  ['Bore\td\n1\t2', 'two headings name Bore'],
  ['Bore\tD', 'headings and no rows'],
  ['A\t1\t2\tyes\t5', 'it has 5 columns, and there is room for 4'],
  ['A\t1\t2\tperhaps', 'Sealed needs true or false, but got "perhaps"'],
])('%j is refused whole', (text, words) => {
  expect(pasted(text)).toEqual(expect.stringContaining(words))
})

test('points are decimal marks where nothing says otherwise', () => {
  expect(pasted('A\t2.5\t1.250\nB\t0.125\t1,250.5')).toHaveLength(3)
})

test('cells come back as a spreadsheet wrote them', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '1', ',', '"', '\t', '\n') }).map((text) => `x${text}x`)
  const written = (text) => (/["\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)
  fc.assert(
    fc.property(fc.array(fc.array(cell, { minLength: 1 }), { minLength: 1 }), (rows) => {
      expect(splitCells(rows.map((row) => `${row.map(written).join('\t')}\r\n`).join(''))).toEqual(rows)
    }),
    { seed: 4 },
  )
  expect(splitCells('1/2"\t"M8" bolt\t"open')).toEqual([['1/2"', '"M8" bolt', '"open']])
})
