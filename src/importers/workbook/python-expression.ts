import { toCol } from '@borgar/fx/xlsx'
import { pythonText } from '../wrapper-code'
import { firstCell, isError, type Scalar, sizeOf } from './book'
import type { Expression, Reference } from './expression'
import { PARAMETERS } from './functions'
import type { Plan } from './plan'

/** Python's, from the loosest. */
const BINDING = { comparison: 1, join: 2, sum: 3, product: 4, sign: 5, power: 6, atom: 7 }

const OPERATORS: Record<string, [python: string, binding: number]> = {
  '=': ['==', BINDING.comparison],
  '<>': ['!=', BINDING.comparison],
  '&': ['&', BINDING.join],
  '+': ['+', BINDING.sum],
  '-': ['-', BINDING.sum],
  '*': ['*', BINDING.product],
  '/': ['/', BINDING.product],
  '^': ['**', BINDING.power],
}

interface Code {
  text: string
  binding: number
  /** A bare literal, to which Python's own arithmetic would apply. */
  isBare?: boolean
}

export function pythonScalar(scalar: Scalar | null): string {
  if (scalar === null) return 'None'
  if (isError(scalar)) return `xl.error(${pythonText(scalar.error)})`
  if (typeof scalar === 'boolean') return scalar ? 'True' : 'False'
  return typeof scalar === 'string' ? pythonText(scalar) : String(scalar)
}

export const pythonName = (excelFunction: string): string => excelFunction.replaceAll('.', '_')

/** With `row`, the rows that move are counted from a loop's variable, which has that value. */
export function pythonAddress({ area, moves }: Reference, row?: number): string {
  const end = (line: number, column: number, isMoving: boolean): string => {
    if (row === undefined || !isMoving) return `${toCol(column)}${line + 1}`
    const offset = line === row ? '' : ` ${line > row ? '+' : '-'} ${Math.abs(line - row)}`
    return `${toCol(column)}{row${offset}}`
  }
  const start = end(area.top, area.left, moves.top)
  const isOneCell = sizeOf(area) === 1 && (row === undefined || moves.top === moves.bottom)
  const text = isOneCell ? start : `${start}:${end(area.bottom, area.right, moves.bottom)}`
  return `${text.includes('{') ? 'f' : ''}"${text}"`
}

export function pythonExpression(expression: Expression, variables: Plan['variables'], row?: number): string {
  const atom = (text: string): Code => ({ text, binding: BINDING.atom })
  const within = (code: Code, least: number): string => (code.binding < least ? `(${code.text})` : code.text)
  const wrapped = (code: Code): Code => (code.isBare ? atom(`xl.value(${code.text})`) : code)
  const call = (name: string, operands: Expression[]): Code =>
    atom(`${name}(${operands.map((operand) => write(operand).text).join(', ')})`)

  function binary(operator: string, left: Code, right: Code): Code {
    const [sign, binding] = OPERATORS[operator] ?? [operator, BINDING.comparison]
    // Excel groups all from the left, where Python chains comparisons and groups powers from the right.
    const leftLeast = binding === BINDING.comparison || binding === BINDING.power ? binding + 1 : binding
    const first = right.isBare ? wrapped(left) : left
    return { text: `${within(first, leftLeast)} ${sign} ${within(right, binding + 1)}`, binding }
  }

  function write(part: Expression): Code {
    switch (part.kind) {
      case 'literal': {
        const text = pythonScalar(part.value)
        if (isError(part.value)) return atom(`xl.value(${text})`)
        return { text, binding: text.startsWith('-') ? BINDING.sign : BINDING.atom, isBare: true }
      }
      case 'array':
        return atom(
          `xl.array(${part.rows.map((cells) => `[${cells.map(pythonScalar).join(', ')}]`).join(', ')})`,
        )
      case 'area': {
        const variable = sizeOf(part.area) === 1 && variables.get(firstCell(part.area))
        const [sheet, address] = [variables.get(part.area.sheet), pythonAddress(part, row)]
        return atom(variable || (part.whole ? `${sheet}.${part.whole}(${address})` : `${sheet}[${address}]`))
      }
      case 'span':
        return call('xl.span', part.operands)
      case 'call':
        return call(PARAMETERS.has(part.name) ? pythonName(part.name) : `xl.${part.name}`, part.operands)
      case 'operator': {
        const [left = atom(''), right] = part.operands.map(write)
        if (right) return binary(part.operator, left, right)
        if (part.operator === '%') return binary('/', left, { ...atom('100'), isBare: true })
        return { text: `-${within(wrapped(left), BINDING.sign)}`, binding: BINDING.sign }
      }
    }
  }

  return write(expression).text
}
