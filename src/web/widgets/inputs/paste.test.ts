import { expect, test } from 'bun:test'
import { pastedNumbers, refuseCells } from './paste'

function pasteOf(text) {
  const event = {
    target: { tagName: 'INPUT' },
    clipboardData: { getData: () => text },
    defaultPrevented: false,
    preventDefault: () => Object.assign(event, { defaultPrevented: true }),
  }
  return event
}

test('a list, vector or matrix does not take 1.250 beside a decimal comma', () => {
  const event = pasteOf('2,5\n1.250\n')
  expect(pastedNumbers(event)).toBeUndefined()
  expect(refuseCells(event)).toContain('"1.250" could mean 1,250 or 1250')
  expect(pastedNumbers(pasteOf('2.5\n1.250\n'))).toEqual([['2.5'], ['1.250']])
})

test.each([
  ['50\n200', 'Nothing was pasted: this field does not take 2 rows of 1 cell.', true],
  ['50\r\n', undefined, false],
])('%j pasted into a lone field', (text, message, isStopped) => {
  const event = pasteOf(text)
  expect([refuseCells(event), event.defaultPrevented]).toEqual([message, isStopped])
})
