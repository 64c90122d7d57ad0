import type { AstExpression, CallExpression } from '@borgar/fx/xlsx'
import type { Area, Book, DefinedName, Formula } from './book'
import { type Expression, literal, Untranslatable } from './expression'
import { EMPTY_IS_ZERO, OF_DATES, PARAMETERS, parameterAt, whyRefused } from './functions'
import { around, lookUp, parseFormula } from './references'
import { adjusted, intersected, REWRITES } from './rewrites'
import { mayBeRange, partsOf, reach, spreads } from './shapes'

/**
 * What becomes of a range where one value is wanted. `single`: the cell in the formula's row or column is taken.
 * `array`: each is. `forced`: each is, although the formula is a plain one, as inside SUMPRODUCT.
 */
type Mode = 'single' | 'array' | 'forced'

interface Scope {
  mode: Mode
  /** Whether a range may stand here. */
  takesRange: boolean
  /** What LET has named. */
  locals: ReadonlyMap<string, Expression>
  /** The defined names that are being read. */
  within: DefinedName[]
}

export interface Resolved {
  expression: Expression
  /** Each reason why it cannot be converted. With any, the expression shows only what the formula reads. */
  faults: Set<string>
}

/** Names within names could double a formula at each step. */
const MOST_PARTS = 10_000
/** Within SUMPRODUCT these take one cell of a range in Excel, and each cell in LibreOffice. */
const NOT_FORCED = /^(?:IF|IFERROR|IFNA|IFS|SWITCH|CHOOSE|INDEX|VLOOKUP|HLOOKUP)$/
const XLOOKUP_DEFAULTS = [{ error: '#N/A' }, 0, 1]
export const FROM_1904 =
  'Dates that count from 1904 are not supported. Turn that option off, check the dates, and save it'

export function resolve(book: Book, formula: Formula): Resolved {
  const resolver = new Resolver(book, formula.area)
  const mode = formula.kind === 'plain' ? 'single' : 'array'
  const expression = resolver.guarded(() => {
    if (formula.kind === 'dataTable')
      throw new Untranslatable(
        'A data table (What-If Analysis) is not converted. Delete it: a sweep does that job',
      )
    return resolver.node(parseFormula(formula.text), {
      mode,
      takesRange: false,
      locals: new Map(),
      within: [],
    })
  })
  return { expression, faults: resolver.faults }
}

class Resolver {
  readonly faults = new Set<string>()
  private parts = 0

  constructor(
    private readonly book: Book,
    private readonly here: Area,
  ) {}

  guarded(read: () => Expression): Expression {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error
      this.faults.add(error.message)
      return literal(0)
    }
  }

  node(node: AstExpression, scope: Scope): Expression {
    return this.guarded(() => {
      this.count(1)
      const expression = this.read(node, scope)
      if (scope.takesRange || scope.mode !== 'single') return expression
      if (expression.kind === 'area') return intersected(expression, this.here)
      return mayBeRange(expression) ? { kind: 'call', name: 'single', operands: [expression] } : expression
    })
  }

  private count(parts: number): void {
    this.parts += parts
    if (this.parts > MOST_PARTS)
      throw new Untranslatable('The formula is too long. Split it over several cells')
  }

  private read(node: AstExpression, scope: Scope): Expression {
    switch (node.type) {
      case 'Literal':
        return literal(node.value)
      case 'ErrorLiteral':
        return literal({ error: node.value })
      case 'ArrayExpression': {
        const rows = node.elements.map((row) => row.map((element) => this.read(element, scope)))
        return {
          kind: 'array',
          rows: rows.map((row) => row.flatMap((it) => ('value' in it ? [it.value] : []))),
        }
      }
      case 'ReferenceIdentifier':
        return this.reference(node.value, scope)
      case 'CallExpression':
        return this.call(node, scope)
      case 'UnaryExpression':
      case 'BinaryExpression':
        return this.operation(node.operator, node.arguments, scope)
      default:
        throw new Untranslatable(whyRefused(node.type === 'LetExpression' ? 'LET' : 'LAMBDA'))
    }
  }

  private reference(text: string, scope: Scope): Expression {
    const local = scope.locals.get(text.toLowerCase())
    if (local) {
      this.count(partsOf(local))
      return local
    }
    const found = lookUp(this.book, text, this.here)
    if ('area' in found) {
      const name = scope.within.at(-1)
      if (
        name &&
        !text.includes('[') &&
        /(?:^|[!:])(?:[A-Z]+|\d+|\$[A-Z]+\d+|[A-Z]+\$?\d+)(?::[^!]*)?$/i.test(text)
      )
        throw new Untranslatable(
          `The name ${name.name} moves with the cell that uses it. Define it with $ signs`,
        )
      return found
    }
    if (scope.within.includes(found))
      throw new Untranslatable(`The name ${found.name} refers to itself. Correct it`)
    const within = [...scope.within, found]
    return this.node(parseFormula(found.text), { mode: 'array', takesRange: true, locals: new Map(), within })
  }

  private operation(operator: string, nodes: AstExpression[], scope: Scope): Expression {
    if (!/^(?:[-+*/^&%=:]|<>|[<>]=?)$/.test(operator))
      throw new Untranslatable(
        'A union or intersection of ranges is not supported. Name the cells themselves',
      )
    const operands = nodes.map((node) => this.node(node, { ...scope, takesRange: operator === ':' }))
    const [first] = operands
    if (operator === '+' && operands.length === 1 && first) return first
    if (operator !== ':') return { kind: 'operator', operator, operands }
    const within = around(operands.map(reach))
    if (operands.some(({ kind }) => kind !== 'area')) return { kind: 'span', within, operands }
    return { kind: 'area', area: within, moves: { top: false, bottom: false } }
  }

  private call({ callee, arguments: nodes }: CallExpression, scope: Scope): Expression {
    if (callee.type !== 'Identifier') throw new Untranslatable(whyRefused('LAMBDA'))
    const name = callee.name.replace(/^(?:_xl\w+\.)+/i, '').toUpperCase()
    if (name === 'LET') return this.let(nodes, scope)
    const [only] = nodes
    if (name === 'SINGLE' && only) return this.node(only, { ...scope, mode: 'single', takesRange: false })
    const rewrite = REWRITES.get(name)
    const parameters = rewrite?.parameters ?? PARAMETERS.get(name)
    if (parameters === undefined) this.faults.add(whyRefused(name))
    if (this.book.from1904 && OF_DATES.has(name)) this.faults.add(FROM_1904)
    const operands = nodes.map((node, at) => {
      const kind = parameterAt(parameters ?? '*a', at)
      if (!kind)
        throw new Untranslatable(`${name} with ${nodes.length} arguments is not supported. Use fewer`)
      return node ? this.argument(name, node, kind, scope) : emptyArgument(name, at, parameters !== undefined)
    })
    return rewrite?.rewrite(operands, this.here) ?? { kind: 'call', name, operands: adjusted(name, operands) }
  }

  private argument(name: string, node: AstExpression, kind: string, scope: Scope): Expression {
    const mode = kind === 'a' && scope.mode === 'single' ? 'forced' : scope.mode
    const takesRange = kind === 'p' ? scope.takesRange : 'ras'.includes(kind)
    const operand = this.node(node, { ...scope, mode, takesRange })
    if (scope.mode === 'forced' && !'rasp'.includes(kind) && NOT_FORCED.test(name) && spreads(operand)) {
      this.faults.add(
        `${name} over a range, outside an array formula, differs between spreadsheet programs. Enter the formula with Ctrl+Shift+Enter`,
      )
    }
    return operand
  }

  private let(nodes: AstExpression[], scope: Scope): Expression {
    const locals = new Map(scope.locals)
    for (let at = 0; ; at += 2) {
      const [name, definition] = [nodes[at], nodes[at + 1]]
      if (name && !definition) return this.node(name, { ...scope, locals })
      if (name?.type !== 'ReferenceIdentifier' || !definition)
        throw new Untranslatable(whyRefused('This LET'))
      locals.set(name.value.toLowerCase(), this.node(definition, { ...scope, locals, takesRange: true }))
    }
  }
}

function emptyArgument(name: string, at: number, isKnown: boolean): Expression {
  const value =
    name === 'XLOOKUP' ? XLOOKUP_DEFAULTS[at - 3] : EMPTY_IS_ZERO.has(name) || !isKnown ? 0 : undefined
  if (value !== undefined) return literal(value)
  throw new Untranslatable(`An empty argument of ${name} is not supported. Write its value`)
}
