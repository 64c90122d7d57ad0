import { expect, test } from 'bun:test'
import { latexPieces } from './latex-pieces'

test.each(['a^2', '$a^2$', ' $$a^2$$\n', '\\[a^2\\]', '\\(a^2\\)'])('%j is one formula', (latex) => {
  expect(latexPieces(latex)).toEqual([{ kind: 'display', source: 'a^2' }])
})

test.each(['\\$5 + \\$6', 'a \\\\[2pt] b', 'x \\text{ if $y$}'])(
  '%j has no delimiters of its own',
  (source) => {
    expect(latexPieces(source)).toEqual([{ kind: 'display', source }])
  },
)

test('words between formulas stay words', () => {
  expect(latexPieces('With $a$: $$b$$').map(({ kind, source }) => `${kind} ${source}`)).toEqual([
    'text With ',
    'inline a',
    'text : ',
    'display b',
  ])
})
