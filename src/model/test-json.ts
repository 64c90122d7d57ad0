import { printParseErrorCode, visit } from 'jsonc-parser'
import { quoteNonFinite, readJson } from './json'
import type { Limits } from './limits'
import type { Value } from './values/value'

export interface TestJson {
  /** Undefined when there are problems. */
  value: Value | undefined
  problems: { line: number | null; message: string }[]
  /** The line on which each case starts, by its index. */
  caseLines: Map<number, number>
}

const FAULTS: Record<string, string> = {
  InvalidSymbol:
    'there is a word or sign that JSON does not know. Text takes double quotes; write true, false and null in lower case',
  InvalidCommentToken: 'it cannot hold comments',
  PropertyNameExpected: 'a key in double quotes is expected. Is there a comma too many?',
  ValueExpected: 'a value is expected. Is there a comma too many?',
  InvalidEscapeCharacter: 'a backslash must be doubled. In a path, write /',
}

/** Reads a test file's JSON as Python writes it, and knows its lines. */
export function readTestJson(written: string, limits: Limits): TestJson {
  const text = quoteNonFinite(written)
  const read = readJson(text, limits)
  const { problems, caseLines } = survey(text, limits)
  if (!read.ok && problems.length === 0)
    problems.push(...read.problems.map(({ message }) => ({ line: null, message })))
  return { value: read.ok && problems.length === 0 ? read.value : undefined, problems, caseLines }
}

/** Finds what `JSON.parse` keeps to itself: where a syntax error is, repeated keys, and the cases' lines. */
function survey(text: string, limits: Limits): Omit<TestJson, 'value'> {
  const problems: TestJson['problems'] = []
  const caseLines = new Map<number, number>()
  const openKeys: Set<string>[] = []
  const stop = new Error('The rest cannot be read.')
  const enter = (): void => {
    if (openKeys.push(new Set()) > limits.nesting) throw stop
  }
  const leave = (): void => void openKeys.pop()
  try {
    visit(
      text,
      {
        onArrayBegin: enter,
        onArrayEnd: leave,
        onObjectEnd: leave,
        onObjectBegin(_offset, _length, line, _column, pathOf): void {
          const path = openKeys.length <= 2 ? pathOf() : []
          const index = path[0] === 'test_cases' ? path[1] : path.length === 1 ? path[0] : undefined
          if (typeof index === 'number') caseLines.set(index, line + 1)
          enter()
        },
        onObjectProperty(key, _offset, _length, line): void {
          const keys = openKeys.at(-1)
          // The first value would be dropped without a word. Keys such as "//" and "_comment" hold none.
          if (keys?.has(key) && !/^(\/\/|#|_?comment)/.test(key)) {
            problems.push({ line: line + 1, message: `The key "${key}" is given twice. Remove one.` })
          }
          keys?.add(key)
        },
        onError(code, _offset, _length, line): void {
          const name = printParseErrorCode(code)
          const fault = text.startsWith('```')
            ? 'the ``` lines are Markdown. Remove them'
            : (FAULTS[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase())
          const message = `This is not valid JSON: ${fault}${fault.endsWith('?') ? '' : '.'}`
          problems.push({ line: line + 1, message })
          throw stop
        },
      },
      { disallowComments: true },
    )
  } catch (error) {
    if (error !== stop) throw error
  }
  return { problems, caseLines }
}
