import { addressOf, firstCell, placeOf, sizeOf } from './book'
import type { Step } from './graph'
import type { Plan } from './plan'
import { pythonAddress, pythonExpression } from './python-expression'

/** Fewer rows than this read better one by one. */
const SHORTEST_LOOP = 4

/** The steps of one row of a sheet that are calculated together. */
interface Line {
  steps: Step[]
  row: number
  /** Their code as a loop's body, if they can be one. Lines with the same body are the same calculation. */
  body: string | null
}

/** Users' text, for the rest of a line after `#`. */
const commentText = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ').toWellFormed()

function statement({ formula, expression }: Step, variables: Plan['variables'], row?: number): string {
  const { area, kind } = formula
  const sheet = variables.get(area.sheet)
  const address = pythonAddress({ kind: 'area', area, moves: { top: true, bottom: true } }, row)
  const code = pythonExpression(expression, variables, row)
  const variable = sizeOf(area) === 1 && variables.get(firstCell(area))
  if (kind === 'dynamic') return `${variable ? `${variable} = ` : ''}${sheet}.spill(${address}, ${code})`
  return variable ? `${variable} = ${sheet}.formula(${address}, ${code})` : `${sheet}[${address}] = ${code}`
}

function intoLines({ steps, variables }: Plan): Line[] {
  const groups: Step[][] = []
  let before: Step | undefined
  for (const step of steps) {
    const { sheet, top } = step.formula.area
    if (before?.formula.area.sheet === sheet && before.formula.area.top === top) groups.at(-1)?.push(step)
    else groups.push([step])
    before = step
  }
  return groups.map((group) => {
    const row = group[0]?.formula.area.top ?? 0
    const hasVariable = group.some(({ formula }) => variables.has(firstCell(formula.area)))
    const body = hasVariable ? null : group.map((step) => statement(step, variables, row)).join('\n')
    return { steps: group, row, body }
  })
}

/** Each formula as a comment and a statement. Rows that were filled down become a loop. */
export function pythonSteps(plan: Plan): string[] {
  const lines = intoLines(plan)
  const code: string[] = []
  for (let at = 0; at < lines.length; ) {
    const { steps, row, body } = lines[at] as Line
    let count = 1
    while (body && lines[at + count]?.body === body && lines[at + count]?.row === row + count) count++
    const isLoop = count >= SHORTEST_LOOP
    const indent = isLoop ? '    ' : ''
    if (isLoop) code.push(`for row in range(${row + 1}, ${row + count + 1}):`)
    for (const step of steps) {
      const { area, text, kind } = step.formula
      const place = isLoop
        ? `${placeOf(area)}, down to ${addressOf({ ...area, top: row + count - 1, bottom: row + count - 1 })}`
        : placeOf(area)
      code.push(
        `${indent}# ${commentText(`${place}: ${kind === 'array' ? `{=${text}}` : `=${text}`}`)}`,
        indent + statement(step, plan.variables, isLoop ? row : undefined),
      )
    }
    at += isLoop ? count : 1
  }
  return code
}
