import { expect, test } from 'bun:test'
import { cellsOf } from './openpyxl.test-support'
import { writeTable } from './write-table'

const bytesOf = (...given: Parameters<typeof writeTable>) => new Response(writeTable(...given)).bytes()
const csvOf = async (rows) => Buffer.from(await bytesOf('csv', rows)).toString()

test('CSV text never starts a formula, and negative numbers stay numbers', async () => {
  const row = ['=A1', '+x', '@y', '-2+3', ' =1', '\tz', -1.5, '-1.5e3', 0.1 + 0.2, 2n ** 60n, null, 'a"b,c']
  expect(await csvOf([row])).toBe(
    `'=A1,'+x,'@y,'-2+3,' =1,"'\tz",-1.5,-1.5e3,0.30000000000000004,1152921504606846976,,"a""b,c"\r\n`,
  )
})

test('a gap in a single column is a row, as Python writes it', async () => {
  expect(await csvOf([['x'], [1], [null], [2]])).toBe('x\r\n1\r\n""\r\n2\r\n')
})

test('CSV has a byte-order mark only where Excel needs one', async () => {
  expect(await csvOf([['A [m²]']])).toBe('\uFEFFA [m²]\r\n')
  expect(await csvOf([['d [m]']])).toBe('d [m]\r\n')
})

test('openpyxl reads a workbook as it was written', async () => {
  const rows = [
    ['σ [N/mm²]', 'text', 'more'],
    [0.1 + 0.2, '=1+1', true],
    [-1e-300, ' <a> & "b"\n😀', null],
    [2n ** 60n, '007', Number.POSITIVE_INFINITY],
  ]
  expect(await cellsOf(new Blob([await bytesOf('xlsx', rows)]))).toEqual([
    ...rows.slice(0, 3),
    ['1152921504606846976', '007', 'Infinity'],
  ])
})

test.each(['csv', 'xlsx'] as const)(
  'a fault in the rows breaks the %s stream, and does not end it',
  async (format) => {
    function* rows() {
      yield ['a']
      throw new Error('The disk is gone')
    }
    await expect(bytesOf(format, rows())).rejects.toThrow('The disk is gone')
  },
)
