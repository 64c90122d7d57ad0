import { expect, test } from 'bun:test'
import { diffLines } from './diff-lines'

const numbered = (count, prefix = '') =>
  Array.from({ length: count }, (_, index) => `${prefix}${index + 1}\n`).join('')

test('lines far from a change are left out, and the rest keep their numbers', () => {
  const { lines } = diffLines(numbered(9), numbered(9).replace('8\n', '').replaceAll('\n', '\r\n'))
  expect(lines.map(({ sign, text, before = '', after = '' }) => `${sign}${text} ${before}/${after}`)).toEqual(
    ['… /', ' 5 5/5', ' 6 6/6', ' 7 7/7', '-8 8/', ' 9 9/8'],
  )
})

test('texts with too little in common are shown whole', () => {
  const { lines, isShortest } = diffLines(numbered(1100, 'a'), numbered(1100, 'b'))
  expect([isShortest, lines.length, lines.at(-1)]).toEqual([
    false,
    2200,
    { sign: '+', text: 'b1100', after: 1100 },
  ])
})
