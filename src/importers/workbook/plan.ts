import type { ImportOptions } from '../../model/imports'
import type { Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import { listed } from '../../model/wording'
import { asking } from '../importer'
import {
  type Area,
  areaOf,
  type Book,
  type Cell,
  cellsIn,
  firstCell,
  isError,
  overlap,
  placeOf,
  sizeOf,
} from './book'
import { Usage } from './choose-cells'
import { type Pick, readPicks, refuseAny } from './flags'
import { cellsRead, orderSteps, type Step } from './graph'
import { Labels } from './labels'
import { Names } from './names'
import { type CellPort, inputPort, kindOf, outputPort, wordsFor } from './ports'
import { FROM_1904 } from './resolve'

/** All that is decided about a package, before any Python is written. */
export interface Plan {
  steps: Step[]
  inputs: CellPort[]
  outputs: CellPort[]
  /** The values that formulas read and that are no inputs. */
  constants: Cell[]
  /** The Python names of the sheets in use, and of the cells that have one. */
  variables: Map<Cell | Cell['sheet'], string>
  notes: string[]
}

/** With more than this a form is no help, so the owner is asked. */
const MOST_PORTS = 60
export const RECALCULATE = 'Open it in Excel or LibreOffice, recalculate it (F9), and save it.'

export function planPackage(book: Book, options: ImportOptions, limits: Limits): Plan {
  if (book.formulas.length === 0) {
    const wayOn = 'To run a tool over its rows, use "toolcrib sweep".'
    throw new Refusal(
      'invalid',
      `The workbook has no formulas, so there is no calculation to import. ${wayOn}`,
    )
  }
  const problems: Problem[] = []
  const givenInputs = readPicks(book, 'inputs', options.inputs ?? [], problems)
  const givenOutputs = readPicks(book, 'outputs', options.outputs ?? [], problems)
  refuseAny(problems)
  const wanted = givenOutputs.flatMap(({ area }) => cellsIn(area).flatMap(({ formula }) => formula ?? []))
  const steps = orderSteps(book, wanted.length > 0 ? wanted : book.formulas, limits)
  requireStoredValues(steps)

  const read = cellsRead(steps)
  const usage = new Usage(steps, read, book.sheets)
  const labels = new Labels(book, new Set(usage.readers.keys()))
  const notes: string[] = []
  const inputPicks = givenInputs.length > 0 ? givenInputs : findInputs(usage, labels, notes)
  const outputPicks = givenOutputs.length > 0 ? givenOutputs : findOutputs(usage, labels, notes)
  refuseAny([
    ...givenInputs.flatMap(({ area }) => unread(area, steps)),
    ...[...givenInputs, ...givenOutputs].flatMap(({ area }) => uneven(area)),
  ])

  const names = new Names()
  const variables: Plan['variables'] = new Map()
  const named = (pick: Pick, label = labels.of(pick.area)): string => {
    const [words, suffix] = wordsFor(pick.area, label)
    const name = names.claim(pick.name ?? words, suffix)
    if (sizeOf(pick.area) === 1) variables.set(firstCell(pick.area), name)
    return name
  }
  const areas = inputPicks.map(({ area }) => area)
  const inputs = inputPicks.map((pick) =>
    inputPort(book, pick, named(pick), labels.of(pick.area), areas, notes),
  )
  const outputs = outputPicks.map((pick) => {
    const label = labels.of(pick.area, true)
    return outputPort(pick, named(pick, label), label)
  })
  if (book.from1904 && [...inputs, ...outputs].some(({ kind }) => kind === 'date'))
    throw new Refusal('invalid', `${FROM_1904}.`)
  for (const { formula } of steps) {
    const cell = firstCell(formula.area)
    if (sizeOf(formula.area) > 1 || variables.has(cell) || usage.isFilled(cell)) continue
    const { definedName, text } = labels.of(formula.area)
    if (definedName || text) named({ area: formula.area })
  }
  const used = new Set(
    steps.flatMap(({ formula, reads }) => [formula.area, ...reads].map(({ sheet }) => sheet)),
  )
  for (const sheet of used) variables.set(sheet, names.claim(sheet.name, 'sheet'))

  const given = new Set(areas.flatMap(cellsIn))
  const constants = [...read].filter((cell) => !cell.formula && cell.stored !== null && !given.has(cell))
  return { steps, inputs, outputs, constants, variables, notes }
}

function requireStoredValues(steps: Step[]): void {
  const missing = steps.map(({ formula }) => formula.area).filter((area) => firstCell(area).stored === null)
  if (missing.length === 0) return
  const places = listed(missing.map(placeOf), 'and')
  throw new Refusal(
    'invalid',
    `The workbook has no stored value for ${places}, so the translation cannot be checked. ${RECALCULATE}`,
  )
}

function findInputs(usage: Usage, labels: Labels, notes: string[]): Pick[] {
  const { labelled, bare } = usage.constants(labels)
  if (labelled.length > MOST_PORTS)
    throw ask('inputs', `The workbook has ${labelled.length} labelled values.`, labelled, labels)
  if (labelled.length === 0 && bare.length > 0)
    throw ask('inputs', 'No value has a name or a label.', bare, labels)
  if (labelled.length === 0)
    notes.push('No cell looks like an input. Choose some, or a row or column, with --inputs.')
  if (bare.length > 0)
    notes.push(
      `With no name or label, these stay fixed: ${listed(bare.map(placeOf), 'and')}. Choose inputs with --inputs.`,
    )
  return labelled.map((area) => ({ area }))
}

function findOutputs(usage: Usage, labels: Labels, notes: string[]): Pick[] {
  const results = usage.results(labels)
  const sound = results.filter((area) => uneven(area).length === 0)
  const broken = results.filter((area) => !sound.includes(area)).map(placeOf)
  if (sound.length === 0) refuseAny(results.flatMap(uneven))
  if (broken.length > 0)
    notes.push(`These hold an error in the workbook, and are no outputs: ${listed(broken, 'and')}.`)
  if (sound.length > MOST_PORTS)
    throw ask('outputs', `The workbook has ${sound.length} final formulas.`, sound, labels)
  const verdicts = sound.map(firstCell).filter((cell) => ['text', 'flag'].includes(kindOf(cell)))
  const grounds = [...usage.readers].flatMap(([cell, readers]) => {
    const isGround = cell.formula && kindOf(cell) === 'number' && readers.some((it) => verdicts.includes(it))
    const text = isGround && labels.of(areaOf(cell)).text
    return text ? `${text} (${placeOf(areaOf(cell))})` : []
  })
  if (grounds.length > 0)
    notes.push(
      `Only final formulas are outputs, so ${listed(grounds, 'and')} would not show. To have them, name every output with --outputs.`,
    )
  return sound.map((area) => ({ area }))
}

function ask(option: 'inputs' | 'outputs', why: string, areas: Area[], labels: Labels): Refusal {
  const choices = areas.slice(0, 10 * MOST_PORTS).map((area) => {
    const { definedName, text } = labels.of(area)
    return { value: placeOf(area), label: text ?? definedName ?? String(firstCell(area).stored) }
  })
  return asking({ option, text: `${why} Which cells are the ${option}?`, choices, multiple: true })
}

function unread(area: Area, steps: Step[]): Problem[] {
  if (steps.some(({ reads }) => reads.some((read) => overlap(read, area)))) return []
  return [
    { path: 'inputs', message: `No result depends on ${placeOf(area)}. Choose a cell that a formula reads.` },
  ]
}

/** A port has one type, and its stored value is the test case. */
function uneven(area: Area): Problem[] {
  const cells = cellsIn(area)
  const path = placeOf(area)
  for (const cell of cells) {
    if (!isError(cell.stored)) continue
    const message = `${placeOf(areaOf(cell))} holds ${cell.stored.error}. Save the workbook with inputs that give an answer.`
    return [{ path, message }]
  }
  const isEven =
    cells.filter(({ stored }) => stored !== null).length === sizeOf(area) &&
    new Set(cells.map(kindOf)).size === 1
  if (sizeOf(area) === 1 || isEven) return []
  return [
    { path, message: `${path} has blank cells or values of several kinds. Choose cells that are alike.` },
  ]
}
