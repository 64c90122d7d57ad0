import { expect, test } from 'bun:test'
import { DEFAULT_LIMITS } from '../../model/limits'
import { readBook } from './read-book'
import { handMade } from './workbook.test-support'

test.each([
  ['', 36_526.5],
  ['<workbookPr date1904="1"/>', 36_526.5 - 1462],
])("a date that is written out counts from the workbook's own day zero (%#)", async (book, days) => {
  const cell = '<c r="A1" t="d"><v>2000-01-01T12:00:00</v></c>'
  const parts = { 'xl/s.xml': `<worksheet><sheetData><row r="1">${cell}</row></sheetData></worksheet>` }
  const { sheets } = await readBook(await handMade({}, { book, parts }), DEFAULT_LIMITS)
  expect(sheets[0].cells.get(0).stored).toBe(days)
})
