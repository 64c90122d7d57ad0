import fc from 'fast-check'
import { Refusal } from '../../src/model/refusal'
import type { Parser } from './parsers'

/** What means something to one of the parsers. */
export const TOKENS = [
  ...' \t\n\r\0"\'\\/.,:;=#&*!|<>[](){}-+^%@$?_019eaAé°²\xff\ufeff\u2028\u202f😀',
  ...['..', '../', '\ud800', '1e999', '1e-999', '99999999999999999999', '-1', 'NaN', '.inf', 'null', 'true'],
  ...[
    '__proto__',
    'constructor',
    '[]',
    '{}',
    '""',
    '\xff\xff\xff\xff',
    '\0\0\0\0',
    '1 ',
    '1,',
    'm ',
    'a.',
    '- ',
  ],
]

const WORD = /[\w.]+/g
const edit = fc.record({
  at: fc.noBias(fc.nat(1_000_000)),
  way: fc.constantFrom('insert', 'overwrite', 'cut', 'copy', 'word', 'word', 'swap'),
  token: fc.constantFrom(...TOKENS),
  span: fc.integer({ min: 1, max: 40 }),
})

function edited(text: string, { at, way, token, span }): string {
  const splice = (start: number, length: number, put: string) =>
    text.slice(0, start) + put + text.slice(start + length)
  const start = at % (text.length + 1)
  if (way === 'insert') return splice(start, 0, token)
  if (way === 'overwrite') return splice(start, token.length, token)
  if (way === 'cut') return splice(start, span, '')
  if (way === 'copy') return splice(start, 0, text.slice(start, start + span))
  // These two mostly keep the syntax, and so reach what comes after it.
  const words = [...text.matchAll(WORD)]
  const [word, other] = [words[at % words.length], words[(at + span) % words.length]]
  return word ? splice(word.index, word[0].length, way === 'word' ? token : other[0]) : text
}

export async function readOrRefuse({ read }: Parser, text: string): Promise<void> {
  try {
    await read(text)
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
  }
}

/** A sample with a few edits is read or refused. */
export function survivesSpoiling(parser: Parser) {
  const spoilt = fc
    .tuple(fc.constantFrom(...parser.samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) => edits.reduce(edited, sample))
  return fc.asyncProperty(spoilt, (text) => readOrRefuse(parser, text))
}
