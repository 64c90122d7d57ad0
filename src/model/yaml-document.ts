import { Composer, type CST, type Document, Lexer, type LineCounter, Parser, YAMLParseError } from 'yaml'

/** Besides the collections, the parser's stack holds the document and the scalar at hand. */
const STACK_OVERHEAD = 3
const MOST_STRAY_TOKENS = 100

// The library's own check for repeated keys takes quadratic time.
const OPTIONS = { intAsBigInt: true, uniqueKeys: false }

/**
 * The library's `parseDocument`, but it gives up early on text that is nested too deeply, or is all stray brackets or
 * commas. A megabyte of either would take a gigabyte to read to its end.
 * Gives the offset where it was too deep.
 */
export function parseBounded(
  text: string,
  lineCounter: LineCounter,
  nesting: number,
): Document.Parsed | number {
  const parser = new Parser(lineCounter.addNewLine)
  lineCounter.addNewLine(0)
  const tokens: CST.Token[] = []
  let strays = 0
  let previous = ''
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      tokens.push(token)
      if (token.type === 'error') strays++
    }
    if (parser.stack.length > nesting + STACK_OVERHEAD) return parser.offset - lexeme.length
    if (lexeme === ',' && previous === ',') strays++
    if (lexeme.trim() !== '') previous = lexeme
    if (strays > MOST_STRAY_TOKENS) break
  }
  tokens.push(...parser.end())
  const [first, second] = new Composer(OPTIONS).compose(tokens, true, text.length)
  const document = first as Document.Parsed // `true` makes one of an empty text too.
  if (second)
    document.errors.push(new YAMLParseError([second.range[0], second.range[1]], 'MULTIPLE_DOCS', ''))
  return document
}
