import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pythonText } from '../wrapper-code'
import { addressOf, areaOf, type Cell, type Scalar } from './book'
import { walk } from './expression'
import { isOwn, PARAMETERS } from './functions'
import type { Plan } from './plan'
import type { CellPort } from './ports'
import { pythonName, pythonScalar } from './python-expression'
import { pythonSteps } from './python-steps'
import type { Allowed } from './rules'

/** Exact, as the answers were checked with it. scripts/python-tools.txt has the same one. */
export const REQUIREMENT = 'ironcalc==0.9.1'

const RUNTIME = join(import.meta.dir, 'excel')
const ANNOTATIONS = { number: 'float', text: 'str', flag: 'bool', date: 'str' }

const indented = (lines: string[]): string[] => lines.map((line) => line && `    ${line}`)

export function pythonFiles(plan: Plan): Map<string, string> {
  const files = new Map([['calculation.py', calculation(plan)]])
  if (plan.constants.length > 0) files.set('constants.py', constants(plan.constants))
  for (const file of readdirSync(RUNTIME).filter((name) => name.endsWith('.py')))
    files.set(`excel/${file}`, readFileSync(join(RUNTIME, file), 'utf8'))
  return files
}

function calculation(plan: Plan): string {
  const called = new Set<string>()
  for (const { expression } of plan.steps)
    walk(expression, (part) => part.kind === 'call' && PARAMETERS.has(part.name) && called.add(part.name))
  const names = [...called].sort()
  const own = names.filter(isOwn)
  const declared = names
    .filter((name) => !isOwn(name))
    .map((name) => `${pythonName(name)} = xl.function("${name}", "${PARAMETERS.get(name)}")`)
  const withConstants = new Set(plan.constants.map(({ sheet }) => sheet))
  const sheets = [...plan.variables].flatMap(([sheet, variable]) => {
    if (!('cells' in sheet)) return []
    const name = pythonText(sheet.name)
    return `${variable} = xl.Sheet(${withConstants.has(sheet) ? `${name}, CONSTANTS[${name}]` : name})`
  })
  const body = [
    sheets,
    plan.inputs.flatMap((input) => receive(input, plan)),
    pythonSteps(plan),
    ['return {', ...indented(plan.outputs.map((output) => answer(output, plan))), '}'],
  ].filter((lines) => lines.length > 0)
  return [
    '"""The formulas of a workbook, each under its cell, in the order of calculation.',
    '',
    "Operators follow Excel's rules here: & joins text, a blank cell counts as 0, and an error is a value.",
    '"""',
    '',
    'import excel as xl',
    ...(withConstants.size > 0 ? ['from constants import CONSTANTS'] : []),
    ...(own.length > 0 ? [`from excel import ${own.join(', ')}`] : []),
    ...(declared.length > 0 ? ['', ...declared] : []),
    '',
    '',
    'def calculate(',
    ...indented(plan.inputs.length > 0 ? ['*,', ...plan.inputs.map(parameter)] : []),
    ') -> dict[str, object]:',
    body.map((lines) => indented(lines).join('\n')).join('\n\n'),
    '',
  ].join('\n')
}

function parameter({ port, kind, isList, stored, allowed: { choices, isWhole } }: CellPort): string {
  const members = new Set(choices?.map((choice) => (typeof choice === 'string' ? 'str' : 'float')))
  const type = choices ? [...members].join(' | ') : isWhole ? 'int' : ANNOTATIONS[kind]
  if (isList) return `${port.name}: list[${type}],`
  return `${port.name}: ${stored === undefined ? `${type} | None = None` : type},`
}

function receive(
  { area, port: { name }, kind, isList, stored, allowed }: CellPort,
  { variables }: Plan,
): string[] {
  const [sheet, address] = [variables.get(area.sheet), `"${addressOf(area)}"`]
  if (isList)
    return [`${sheet}.inputs(${address}, ${kind === 'date' ? `[xl.date(day) for day in ${name}]` : name})`]
  return [
    ...guard(name, allowed, stored === undefined),
    `${name} = ${sheet}.input(${address}, ${kind === 'date' ? `xl.date(${name})` : name})`,
  ]
}

/** A widget's bounds hold only in the form. */
function guard(name: string, { min, max, isStrict }: Allowed, isOptional: boolean): string[] {
  if (min === undefined && max === undefined) return []
  const test = [min, name, max].filter((part) => part !== undefined).join(isStrict ? ' < ' : ' <= ')
  const bounds = [
    ...(min === undefined ? [] : [`${isStrict ? 'more than' : 'at least'} ${min}`]),
    ...(max === undefined ? [] : [`${isStrict ? 'less than' : 'at most'} ${max}`]),
  ]
  return [
    `if ${isOptional ? `${name} is not None and ` : ''}not ${test}:`,
    `    raise ValueError("${name} must be ${bounds.join(' and ')}.")`,
  ]
}

function answer({ area, port, kind, isList }: CellPort, { variables }: Plan): string {
  const read = isList ? `each("${kind}", "${addressOf(area)}")` : `${kind}("${addressOf(area)}")`
  return `"${port.name}": ${variables.get(area.sheet)}.${read},`
}

function constants(cells: Cell[]): string {
  const lines: string[] = []
  for (const [sheet, own] of Map.groupBy(cells, (cell) => cell.sheet)) {
    const runs: { first: Cell; values: (Scalar | null)[] }[] = []
    for (const cell of own.sort((a, b) => a.row - b.row || a.column - b.column)) {
      const last = runs.at(-1)
      if (last?.first.row === cell.row && last.first.column + last.values.length === cell.column)
        last.values.push(cell.stored)
      else runs.push({ first: cell, values: [cell.stored] })
    }
    const rows = runs.map(
      ({ first, values }) => `"${addressOf(areaOf(first))}": [${values.map(pythonScalar).join(', ')}],`,
    )
    lines.push(`${pythonText(sheet.name)}: {`, ...indented(rows), '},')
  }
  return [
    '"""The fixed values that the formulas read. Each list fills a row, from the cell that is its key."""',
    ...(cells.some(({ stored }) => typeof stored === 'object') ? ['', 'import excel as xl'] : []),
    '',
    'CONSTANTS = {',
    ...indented(lines),
    '}',
    '',
  ].join('\n')
}
