import { lexer, type MarkedToken, type Token } from 'marked'
import { type Block, heading, leftOut, MOST, paragraph, startOf, tableBlocks } from './blocks'

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\u00a0' }

/** A tool's Markdown as blocks of plain text. So its HTML is only read, and its links are only addresses. */
export function proseBlocks(markdown: string): Block[] {
  const shown = startOf(markdown, MOST.textCharacters)
  return [...lexer(shown).flatMap(blocksOf), ...leftOut(shown.length, markdown.length, 'characters')]
}

function blocksOf(given: Token): Block[] {
  const token = given as MarkedToken
  switch (token.type) {
    case 'space':
    case 'hr':
    case 'def':
      return []
    case 'heading':
      return [heading(4, textOf(token.tokens))]
    case 'code':
    case 'html':
      return [{ kind: 'code', text: token.text.trimEnd() }]
    case 'blockquote':
      return token.tokens.flatMap(blocksOf)
    case 'table':
      return tableBlocks(
        token.header.map(({ tokens, align }) => ({ heading: textOf(tokens), isNumeric: align === 'right' })),
        token.rows.map((row) => row.map(({ tokens }) => textOf(tokens))),
      )
    default:
      return [paragraph(textOf([token]).trim())]
  }
}

function textOf(tokens: Token[]): string {
  return (tokens as MarkedToken[]).map(wordsOf).join('')
}

function wordsOf(token: MarkedToken): string {
  switch (token.type) {
    case 'br':
    case 'space':
      return '\n'
    case 'del':
      return `(struck out: ${textOf(token.tokens)})`
    case 'link':
      return token.text === token.href ? token.href : `${textOf(token.tokens)} (${token.href})`
    case 'image':
      return `(an image is left out: ${token.text})`
    case 'codespan':
    case 'escape':
      return token.text
    case 'list': {
      const mark = (index: number): string => (token.ordered ? `${Number(token.start) + index}.` : '•')
      const items = token.items.map(({ tokens }, index) => {
        return `\n${mark(index)} ${textOf(tokens).trim().replaceAll('\n', '\n    ')}`
      })
      return items.join('')
    }
    default:
      if ('tokens' in token && token.tokens) return textOf(token.tokens)
      if (token.type !== 'text') return token.raw
      return token.text
        .replaceAll('\n', ' ')
        .replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name) => ENTITIES[name] ?? '')
  }
}
