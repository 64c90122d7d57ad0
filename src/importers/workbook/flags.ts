import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import { listed, quote } from '../../model/wording'
import { type Area, areaOf, type Book, cellsIn, heightOf, overlap, placeOf, widthOf } from './book'
import { areaNamed } from './references'

/** Cells that become one port, and the name that was asked for it. */
export interface Pick {
  area: Area
  name?: string
}

/** Reads `--inputs` or `--outputs`: each is `B3`, `Loads!B3`, `Loads!B3:B9` or a defined name, perhaps after `name=`. */
export function readPicks(
  book: Book,
  option: 'inputs' | 'outputs',
  texts: string[],
  problems: Problem[],
): Pick[] {
  const picks: Pick[] = []
  for (const text of new Set(texts)) {
    const [, name, address = ''] = /^(?:([\p{L}\p{N}_]+)=)?(.*)$/su.exec(text.trim()) ?? []
    const found = findArea(book, address, option)
    const fault = typeof found === 'string' ? found : unsuited(found, option, picks)
    if (fault) problems.push({ path: option, message: `--${option} ${quote(text)} ${fault}.` })
    else if (typeof found !== 'string') picks.push({ area: found, name })
  }
  return picks
}

export function refuseAny(problems: Problem[]): void {
  if (problems.length > 0) throw Refusal.ofProblems(problems)
}

function findArea(book: Book, address: string, option: 'inputs' | 'outputs'): Area | string {
  // A shell eats the quotes around a sheet's name.
  const quoted = address.replace(/^([^'].*)!/s, (_, sheet: string) => `'${sheet.replaceAll("'", "''")}'!`)
  const areas = book.sheets.flatMap(
    (sheet) => areaNamed(book, quoted, areaOf({ sheet, row: 0, column: 0 })) ?? [],
  )
  const distinct = [...new Map(areas.map((area) => [placeOf(area), area])).values()]
  // A bare address means the only sheet on which it could serve.
  const suited = distinct.filter((area) => !unsuited(area, option, []) && cellsIn(area).length > 0)
  const candidates = suited.length > 0 ? suited : distinct
  const [only, ...others] = candidates
  if (!only) {
    const sheets = listed(
      book.sheets.map(({ name }) => quote(name)),
      'and',
    )
    return `is no cell or name of this workbook. Write it as Sheet!B3; the workbook has ${sheets}`
  }
  return others.length === 0 ? only : `could be ${listed(candidates.map(placeOf), 'or')}. Say which`
}

function unsuited(area: Area, option: 'inputs' | 'outputs', earlier: Pick[]): string | undefined {
  if (heightOf(area) > 1 && widthOf(area) > 1) return 'is a block. Give one cell, row or column at a time'
  if (earlier.some((pick) => overlap(pick.area, area)))
    return 'has a cell that is chosen already. Give each once'
  const formulas = cellsIn(area).filter(({ formula }) => formula).length
  if (option === 'inputs')
    return formulas > 0 ? 'holds a formula. Choose a cell that holds a value' : undefined
  return formulas < heightOf(area) * widthOf(area)
    ? 'has a cell with no formula. Choose calculated cells'
    : undefined
}
