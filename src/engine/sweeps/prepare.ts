import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import { leafPlacesOf, overlap, pathOf, valueAt } from '../../model/sweeps/columns'
import type { Varied } from '../../model/sweeps/grid'
import { RowReader, type SourceRow } from '../../model/sweeps/row-reader'
import { checkInputs } from '../../model/values/check-inputs'
import type { Value, Values } from '../../model/values/value'
import { isId } from '../../store/schema'
import type { SweepSetup } from '../../store/sweeps/sweep-record'
import { findUploads } from '../jobs/uploads'
import { gridSource, type Source, type TableChoices, tableSource } from './read-source'
import { type SheetColumn, sheetColumns } from './sheet'
import { findTarget, type SweepContext, type Target, type TargetReference } from './target'

export interface SweepRequest {
  target: TargetReference
  owner: string
  inputs: Values
  /** Upload ids, by port. */
  uploads: Record<string, string>
  table?: TableChoices & { uploadId?: string; text?: string }
  vary?: Varied[]
}

export interface Prepared {
  target: Target
  source: Source
  /** The name of the table, or the ranges. */
  sourceName: string
  setup: SweepSetup
  reader: RowReader
  /** What keeps it from starting. A bad cell does not: its row fails alone. */
  problems: Problem[]
  missing: string[]
}

export interface Preview {
  columns: SheetColumn[]
  rows: Value[][]
  defaulted: string[]
  badRows: number
  badCells: Problem[]
}

const PREVIEWED = 10

export async function prepare(context: SweepContext, request: SweepRequest): Promise<Prepared> {
  const { store, settings } = context
  const { owner, inputs: fixed, table, vary = [] } = request
  if ((table === undefined) === (vary.length === 0))
    throw new Refusal('invalid', 'Give either a table or inputs to vary.')
  const target = await findTarget(context, request.target, owner)
  const { signature, unsaved } = target
  const { files, lost } = await findUploads(store, owner, request.uploads)
  const file = table && (await tableFile(context, owner, table))
  const source = file
    ? await tableSource(file.content, table, signature, fixed, settings.limits)
    : gridSource(vary, signature, fixed, settings.limits)
  const { columns } = source
  const reader = new RowReader(columns, signature.inputs, fixed)

  // Whatever is wrong with one row and lies in no column is wrong with them all.
  const settled = source.problems.every(({ path }) => path === 'table.decimal')
  const first = settled ? await firstRowOf(source) : undefined
  const checked = first && checkInputs(signature, reader.inputsOf(first).inputs, files)
  const faults = checked && !checked.ok ? checked : { problems: [], missing: [] }
  const isShared = (path: string): boolean => !reader.columnOf(path) && !lost.some((one) => one.path === path)
  return {
    target,
    source,
    sourceName: file?.name ?? vary.map(({ input, range }) => `${input}=${range}`).join(', '),
    setup: { signature, columns, vary: source.vary, fixed, files, unsaved },
    reader,
    problems: [...source.problems, ...lost, ...faults.problems.filter(({ path }) => isShared(path))],
    missing: faults.missing.filter(isShared),
  }
}

/** Checks every row, and runs none. */
export async function preview({ source, setup, reader, target, problems }: Prepared): Promise<Preview> {
  const { signature, fixed, files } = setup
  const columns = sheetColumns({ setup, outputs: target.outputs }, reader)
  const found: Preview = { columns, rows: [], defaulted: [], badRows: 0, badCells: [] }
  let item = 0
  for await (const rows of source.rows()) {
    for (const row of rows) {
      if (item < PREVIEWED)
        found.rows.push(columns.map(({ cellOf }) => cellOf({ source: row, result: null })))
      const bad = problems.length > 0 ? [] : problemsOf(row, reader, setup)
      if (bad.length > 0 && found.badRows++ < PREVIEWED)
        found.badCells.push({ path: bad[0]?.path ?? '', message: reader.explain(row, item, bad) })
      item++
    }
    if (problems.length > 0 && item >= PREVIEWED) break
  }
  const isGiven = (keys: string[]): boolean =>
    valueAt(fixed, keys) !== undefined ||
    Object.hasOwn(files, keys[0] ?? '') ||
    source.columns.some((column) => column.role === 'input' && overlap(column.keys, keys))
  found.defaulted = leafPlacesOf(signature.inputs)
    .filter(({ keys, port }) => !port.required && !isGiven(keys))
    .map(pathOf)
  return found
}

function problemsOf(row: SourceRow, reader: RowReader, { signature, files }: SweepSetup): Problem[] {
  const { inputs, problems } = reader.inputsOf(row)
  const checked = problems.length === 0 && checkInputs(signature, inputs, files)
  return checked && !checked.ok ? checked.problems : problems
}

async function firstRowOf(source: Source): Promise<SourceRow | undefined> {
  for await (const [row] of source.rows()) if (row) return row
  return undefined
}

async function tableFile(
  { store }: SweepContext,
  owner: string,
  { uploadId, text }: NonNullable<SweepRequest['table']>,
): Promise<{ name: string; content: Blob }> {
  if ((uploadId === undefined) === (text === undefined))
    throw Refusal.ofProblems([{ path: 'table', message: 'table needs either table_id or text.' }])
  if (text !== undefined) return { name: 'Pasted table', content: new Blob([text]) }
  const upload = uploadId && isId(uploadId) ? await store.uploads.get(owner, uploadId) : undefined
  if (upload) return { name: upload.filename, content: await store.blobs.open(upload.sha256) }
  throw Refusal.ofProblems([
    { path: 'table.table_id', message: 'table.table_id names no table. Upload it again.' },
  ])
}
