import { expect, test } from 'bun:test'
import { sortRows, tableAsText, viewColumn } from './table-cells'

const rowsOf = (cells) => cells.map((a) => ({ a }))
const COLUMN = { key: 'a', label: 'A', type: 'text' }

test.each([
  ['number', [1, 2.5, 10.25, null], ['1.00', '2.50', '10.25', '']],
  ['number', [0.1 + 0.2, 100 / 3], ['0.3000', '33.3333']],
  ['number', [1e6, 0.00123], ['1000000', '0.00123']],
  ['number', [1000000.1, 1000000.2], ['1000000.1', '1000000.2']],
  ['number', [2n ** 64n, 'NaN', 1e-20], ['18446744073709551616', 'NaN', '1e-20']],
  ['percent', [0.5, 0.125], ['50.0%', '12.5%']],
  ['currency', [1234.5, 'n/a'], ['£1,234.50', 'n/a']],
  ['boolean', [1, false], ['Yes', 'No']],
])('a %s column of %p', (type, cells, texts) => {
  const rows = rowsOf(cells)
  expect(rows.map(viewColumn({ ...COLUMN, type }, rows).text)).toEqual(texts)
})

test('sorts numbers by size and text as people do, with empty cells last both ways', () => {
  const rows = rowsOf(['M10', 'Zinc', 'étain', null, 10, 'Infinity', 2n ** 53n + 1n, 'M8', 2 ** 53, -2])
  const rising = [-2, 10, 2 ** 53, 2n ** 53n + 1n, 'Infinity', 'étain', 'M8', 'M10', 'Zinc']
  expect(sortRows(rows, 'a', 'ascending')).toEqual(rowsOf([...rising, null]))
  expect(sortRows(rows, 'a', 'descending')).toEqual(rowsOf([...rising.toReversed(), null]))
})

test('text for a spreadsheet keeps every digit, and no cell becomes a formula or two cells', () => {
  const columns = [
    { ...COLUMN, unit: 'mm' },
    { ...COLUMN, key: 'constructor', label: '=B' },
  ]
  expect(
    tableAsText({ columns, rows: rowsOf([0.1 + 0.2, -5, '=1+1', '＝1+1', 'a,"b"']) }, ',').split('\n'),
  ).toEqual(["A (mm),'=B", '0.30000000000000004,', '-5,', "'=1+1,", "'＝1+1,", '"a,""b""",'])
})
