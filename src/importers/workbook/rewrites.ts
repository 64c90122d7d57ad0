import { type Area, cellsIn, firstCell, heightOf, sizeOf, widthOf } from './book'
import { type Expression, literal, type Reference, Untranslatable } from './expression'
import { SUBTOTALS } from './functions'

/** A function that needs no call, as it asks about the sheet's layout or is another one in disguise. */
interface Rewrite {
  parameters: string
  rewrite(operands: Expression[], here: Area): Expression
}

/** Of a range whose cells are gone through here, one by one. */
const MOST_CELLS = 20_000

const fixed = (area: Area): Reference => ({ kind: 'area', area, moves: { top: false, bottom: false } })

function plainArea(name: string, operand: Expression | undefined): Area {
  if (operand?.kind === 'area' && !operand.whole) return operand.area
  throw new Untranslatable(
    `${name} is supported only for a range such as A1:B9. Give its first and last cell`,
  )
}

function smallArea(name: string, operand: Expression): Area {
  const area = plainArea(name, operand)
  if (sizeOf(area) <= MOST_CELLS) return area
  throw new Untranslatable(`${name} takes at most ${MOST_CELLS} cells here. Give a smaller range`)
}

function positions(name: 'ROW' | 'COLUMN'): Rewrite['rewrite'] {
  return ([operand], here) => {
    const area = operand ? smallArea(name, operand) : here
    const [first, length] = name === 'ROW' ? [area.top, heightOf(area)] : [area.left, widthOf(area)]
    const numbers = Array.from({ length }, (_, at) => first + at + 1)
    if (length === 1) return literal(first + 1)
    return { kind: 'array', rows: name === 'ROW' ? numbers.map((number) => [number]) : [numbers] }
  }
}

function subtotal([code, ...ranges]: Expression[]): Expression {
  const name = code?.kind === 'literal' && SUBTOTALS[(Number(code.value) % 100) - 1]
  const cells = ranges.flatMap((range) => cellsIn(smallArea('SUBTOTAL', range)))
  const skips = cells.some(
    ({ sheet, row, formula }) => sheet.hiddenRows.has(row) || /SUBTOTAL\(/i.test(formula?.text ?? ''),
  )
  if (name && !skips) return { kind: 'call', name, operands: ranges }
  throw new Untranslatable('SUBTOTAL over hidden rows or other subtotals is not supported. Use SUM or SUMIF')
}

function spilled([anchor]: Expression[]): Expression {
  const { formula } = firstCell(plainArea('#', anchor))
  return formula?.kind === 'dynamic' ? fixed(formula.area) : literal({ error: '#REF!' })
}

export const REWRITES: ReadonlyMap<string, Rewrite> = new Map<string, Rewrite>([
  ['TRUE', { parameters: '', rewrite: () => literal(true) }],
  ['FALSE', { parameters: '', rewrite: () => literal(false) }],
  ['ROW', { parameters: 'r', rewrite: positions('ROW') }],
  ['COLUMN', { parameters: 'r', rewrite: positions('COLUMN') }],
  ['ROWS', { parameters: 'r', rewrite: ([range]) => literal(heightOf(plainArea('ROWS', range))) }],
  ['COLUMNS', { parameters: 'r', rewrite: ([range]) => literal(widthOf(plainArea('COLUMNS', range))) }],
  ['SUBTOTAL', { parameters: 'n*r', rewrite: subtotal }],
  ['ANCHORARRAY', { parameters: 'r', rewrite: spilled }],
  [
    'VALUE',
    {
      parameters: 't',
      rewrite: (operands) => {
        const text: Expression = { kind: 'operator', operator: '&', operands: [...operands, literal('')] }
        return { kind: 'operator', operator: '*', operands: [text, literal(1)] }
      },
    },
  ],
])

/** What Excel does to some functions' arguments before it calls them. */
export function adjusted(name: string, operands: Expression[]): Expression[] {
  const [tested, criterion, summed] = operands
  if (name === 'COUNTBLANK' && tested?.kind === 'area') plainArea(name, tested)
  const isCut = operands.some((operand) => operand.kind === 'area' && operand.whole)
  if (isCut && name.startsWith('COUNTIF') && operands.filter((_, at) => at % 2 === 1).every(takesBlanks))
    throw new Untranslatable(
      `${name} would count the blank cells of a whole column or row. Give its first and last cell`,
    )
  // Only the first cell of the summed range counts: it takes the shape of the tested one.
  if (/^(?:SUM|AVERAGE)IF$/.test(name) && tested?.kind === 'area' && criterion && summed?.kind === 'area') {
    const { top, left } = summed.area
    const [bottom, right] = [top + heightOf(tested.area) - 1, left + widthOf(tested.area) - 1]
    return [tested, criterion, { ...summed, area: { ...summed.area, bottom, right } }]
  }
  return operands
}

function takesBlanks(criterion: Expression): boolean {
  if (criterion.kind === 'literal') return /^(?:=?|<>.+)$/s.test(String(criterion.value))
  const [start] = criterion.kind === 'operator' ? criterion.operands : []
  return start?.kind === 'literal' && String(start.value).startsWith('<>')
}

/** Where one value is wanted, a plain formula takes the range's cell in its own row or column. */
export function intersected(reference: Reference, here: Area): Expression {
  const { area } = reference
  if (sizeOf(area) === 1 && !reference.whole) return reference
  const top = heightOf(area) === 1 ? area.top : here.top
  const left = widthOf(area) === 1 ? area.left : here.left
  if (top < area.top || top > area.bottom || left < area.left || left > area.right)
    return literal({ error: '#VALUE!' })
  const moves = heightOf(area) > 1
  return { ...fixed({ ...area, top, left, bottom: top, right: left }), moves: { top: moves, bottom: moves } }
}
