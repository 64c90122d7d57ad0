// The Python of a package that wraps something else: an API or a program. Text from the source reaches it only
// as an identifier or a string literal.

export const KEYWORDS =
  'False None True and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield'.split(
    ' ',
  )

/** A function of one of these names would change what the annotations after it mean. */
export const ANNOTATION_NAMES = ['Any', 'Path', 'bool', 'dict', 'float', 'int', 'list', 'str']

const LONGEST_NAME = 60
const LINE_WIDTH = 100

/** Hands out identifiers, each once. */
export class Identifiers {
  private readonly taken: Set<string>

  constructor(reserved: string[]) {
    this.taken = new Set([...KEYWORDS, ...reserved])
  }

  /** `X-Trace-Id` is `X_Trace_Id`, `from` is `from_`, and a second `id` is `id_2`. */
  take(text: string): string {
    // Python reads its identifiers in this form.
    const words = text.normalize('NFKC').match(/[\p{L}\p{Nd}]+/gu) ?? ['value']
    const base = [...words.join('_').replace(/^\p{Nd}/u, 'n_$&')].slice(0, LONGEST_NAME).join('')
    let name = KEYWORDS.includes(base) ? `${base}_` : base
    for (let count = 2; this.taken.has(name); count++) name = `${base}_${count}`
    this.taken.add(name)
    return name
  }
}

export const snakeCase = (text: string): string =>
  text.replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1_$2').toLowerCase()

/** JSON's escapes are Python's too, and leave no line break in the text. */
export const pythonText = (text: string): string => JSON.stringify(text.toWellFormed())

/** The first paragraph, on one line. */
export function firstParagraph(text: string): string {
  const [first = ''] = text.trim().split(/\n\s*\n/)
  return first
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, 500)
    .toWellFormed()
    .trim()
}

const docstring = (text: string): string => `""${pythonText(firstParagraph(text))}""`

/** `open`, the items and `close`: on one line if they fit at this depth, else an item to a line. */
export function bracketed(open: string, items: string[], close: string, depth: number): string {
  const line = `${open}${items.join(', ')}${close}`
  if (!line.includes('\n') && depth * 4 + line.length <= LINE_WIDTH) return line
  const pad = '    '.repeat(depth)
  return `${open}\n${items.map((item) => `${pad}    ${item},\n`).join('')}${pad}${close}`
}

export interface Parameter {
  name: string
  annotation: string
  /** Python code. Without it the parameter is required. */
  fallback?: string
}

/** `body` is one statement, laid out for a depth of 1. */
export function functionCode(name: string, parameters: Parameter[], about: string, body: string): string {
  const items = parameters.map(({ name, annotation, fallback }) =>
    fallback === undefined
      ? `${name}: ${annotation}`
      : `${name}: ${annotation}${fallback === 'None' ? ' | None' : ''} = ${fallback}`,
  )
  const head = bracketed(`def ${name}(`, items.length > 0 ? ['*', ...items] : [], ') -> Any:', 0)
  return `${head}\n    ${docstring(about)}\n    ${body}\n`
}

/** `head` is what follows the imports from the standard library. */
export function moduleCode(about: string, head: string, functions: string[]): string {
  const code = [head, ...functions].join()
  const hasBounds = code.includes('Annotated[')
  const imports = [
    ...(/\bPath\b/.test(code) ? ['from pathlib import Path'] : []),
    hasBounds ? 'from typing import Annotated, Any\n\nfrom pydantic import Field' : 'from typing import Any',
  ]
  return [`${docstring(about)}\n\n${imports.join('\n')}\n\n${head}\n`, ...functions].join('\n\n')
}
