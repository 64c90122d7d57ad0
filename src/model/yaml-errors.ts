import { type Document, type ErrorCode, isCollection, isPair, isScalar, type YAMLError } from 'yaml'

export interface YamlProblem {
  line: number
  message: string
}

const QUOTE_IT = 'Close every bracket, and put text that holds brackets, commas or colons in quotes.'

const ADVICE: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BLOCK_AS_IMPLICIT_KEY:
    'Check the indentation here and on the next line, and put text that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'Is a colon and a space missing after a key?',
  BLOCK_IN_FLOW: 'Put text that holds ": " in quotes.',
  BAD_SCALAR_START: 'Put the text in quotes.',
  BAD_DQ_ESCAPE: 'Use single quotes around text that holds a backslash.',
  UNEXPECTED_TOKEN: QUOTE_IT,
  MISSING_CHAR: QUOTE_IT,
}

// After any other error the parser has lost its place, and what it says next is noise.
const HARMS_ONE_LINE = new Set<ErrorCode>([
  'TAB_AS_INDENT',
  'BLOCK_AS_IMPLICIT_KEY',
  'BLOCK_IN_FLOW',
  'BAD_SCALAR_START',
  'BAD_DQ_ESCAPE',
])

/** Rewords the parser's errors for someone who does not know YAML's grammar. At most one for a line. */
export function explainYamlErrors(
  document: Document.Parsed,
  text: string,
  lineAt: (offset: number) => number,
): YamlProblem[] {
  const lines = text.split('\n')
  const problems = new Map<number, YamlProblem>()
  for (const error of document.errors.toSorted((a, b) => a.pos[0] - b.pos[0])) {
    const opened = startOfUnclosed(document, error)
    const line = lineAt(opened ?? error.pos[0])
    if (!problems.has(line)) {
      const reason =
        opened === undefined
          ? reasonFor(error, lines[line - 1] ?? '')
          : `the ${text[opened]} here is never closed.`
      problems.set(line, { line, message: `This is not valid YAML: ${reason}` })
    }
    if (!HARMS_ONE_LINE.has(error.code)) break
  }
  return [...problems.values()]
}

function reasonFor({ code, message }: YAMLError, line: string): string {
  if (/(^ *|:)\u00a0/.test(line)) return 'the line has no-break spaces. Replace them with plain ones.'
  if (line.startsWith('```')) return 'the ``` lines are Markdown. Remove them.'
  if (code === 'MULTIPLE_DOCS') return 'a second document starts here, and only one is read.'
  const reason = code === 'UNEXPECTED_TOKEN' ? 'something is out of place' : message
  return `${reason}. ${ADVICE[code] ?? ''}`.trimEnd()
}

/** The parser reports an open bracket or quote where it gave up, which may be many lines later. */
function startOfUnclosed(document: Document.Parsed, { message, pos }: YAMLError): number | undefined {
  if (!/^Missing closing|end with a [\]}]/.test(message)) return undefined
  const pending: unknown[] = [document.contents]
  let start: number | undefined
  for (const node of pending) {
    if (isPair(node)) pending.push(node.key, node.value)
    if (isCollection(node)) for (const item of node.items) pending.push(item)
    const opens = isCollection(node) ? node.flow : isScalar(node) && node.type?.startsWith('QUOTE')
    if (opens && (isCollection(node) || isScalar(node)) && node.range?.[1] === pos[0]) start ??= node.range[0]
  }
  return start
}
