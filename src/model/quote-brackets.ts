import { CST, Lexer } from 'yaml'

interface Token {
  /** `plain` is text without quotes. The others are the lexer's names. */
  type: CST.TokenType | 'plain' | null
  text: string
}

const MARKERS = new Set([CST.DOCUMENT, CST.FLOW_END, CST.SCALAR])
const OPENERS = new Set<Token['type']>(['flow-seq-start', 'flow-map-start'])
const CLOSERS = new Set<Token['type']>(['flow-seq-end', 'flow-map-end'])
const ENDS_TEXT = new Set<Token['type']>([...CLOSERS, 'comma', 'map-value-ind', 'newline', 'comment'])

/**
 * Turns `{ type: list[Force] }`, which MecaPy accepts, into the valid YAML `{ type: 'list[Force]' }`.
 * Unquoted text that runs into a bracket is never valid, so a valid document comes back unchanged.
 * Everything after a repair stays on its line.
 */
export function quoteBrackets(yaml: string): string {
  if (!yaml.includes('[')) return yaml
  const tokens = tokenise(yaml)
  let repaired = ''
  for (let index = 0; index < tokens.length; ) {
    const start = index
    if (!runsIntoBracket(tokens, start)) index++
    else {
      const { end, closed } = endOfText(tokens, start)
      index = end
      if (closed) {
        repaired += quote(tokens.slice(start, end))
        continue
      }
    }
    for (let kept = start; kept < index; kept++) repaired += tokens[kept]?.text
  }
  return repaired
}

function tokenise(yaml: string): Token[] {
  const tokens: Token[] = []
  let offset = 0
  let afterScalarMarker = false
  for (const text of new Lexer().lex(yaml)) {
    const isMarker: boolean = !afterScalarMarker && MARKERS.has(text)
    if (!isMarker) {
      tokens.push({ type: afterScalarMarker ? 'plain' : CST.tokenType(text), text })
      offset += text.length
    } else if (text === CST.FLOW_END) tokens.push({ type: 'flow-error-end', text: '' })
    afterScalarMarker = isMarker && text === CST.SCALAR
  }
  // Only control characters that look like the lexer's markers get lost. They are the parser's to refuse.
  return offset === yaml.length ? tokens : [{ type: null, text: yaml }]
}

function runsIntoBracket(tokens: Token[], index: number): boolean {
  const [token, second, third] = [tokens[index], tokens[index + 1], tokens[index + 2]]
  // The body of a block scalar is `plain` too, and ends its line.
  if (token?.type !== 'plain' || token.text === '' || token.text.endsWith('\n')) return false
  return (second?.type === 'space' ? third : second)?.type === 'flow-seq-start'
}

function endOfText(tokens: Token[], start: number): { end: number; closed: boolean } {
  const open: Token['type'][] = []
  let end = start
  for (let index = start; index < tokens.length; index++) {
    const type = tokens[index]?.type ?? null
    if (open.length === 0 && ENDS_TEXT.has(type)) break
    if (OPENERS.has(type)) open.push(type === 'flow-seq-start' ? 'flow-seq-end' : 'flow-map-end')
    const mismatched = CLOSERS.has(type) && open.pop() !== type
    if (mismatched || type === 'flow-error-end') return { end: index + 1, closed: false }
    if (type !== 'space') end = index + 1
  }
  return { end, closed: open.length === 0 }
}

/** Puts the text on one line, in quotes. Its line breaks follow it. */
function quote(tokens: Token[]): string {
  const written = tokens.map(({ type, text }) => (type === 'comment' ? '' : text)).join('')
  const lines = written.split('\n')
  const breaks = lines.slice(1).map((line) => `\n${line.slice(0, line.length - line.trimStart().length)}`)
  const text = lines.map((line) => line.trim()).join(' ')
  return `'${text.replaceAll("'", "''")}'${breaks.join('')}`
}
