import { accessSync, constants, statSync } from 'node:fs'
import { basename } from 'node:path'
import type { SweepPreview, SweepRequest, SweepTable, SweepView } from '../../api/schemas/sweeps'
import { EXIT, Failure, systemReason } from '../failure'
import { multipart, type NamedFile } from '../multipart'
import { readAssignments, readCall } from '../run/call'
import { gatherInputs } from '../run/inputs'
import { uploadFiles } from '../run/upload-files'
import type { Session } from '../session'
import { checkOut, runToEnd } from './finish'
import { findTarget } from './target'
import { previewText } from './text'

export interface SweepOptions {
  table?: string
  vary?: string[]
  out?: string
  input?: string
  sheet?: string
  totals?: 'skip' | 'run'
  encoding?: string
  decimal?: 'point' | 'comma'
  map?: string[]
  carry?: string[]
  workflow?: boolean
  dryRun?: boolean
}

export async function startSweep(
  session: Session,
  name: string,
  words: string[],
  options: SweepOptions,
): Promise<void> {
  checkOptions(options)
  const { sheet, encoding, decimal, totals } = options
  const { functionName, assignments } = readCall(words)
  const vary = readAssignments(options.vary ?? []).map(({ path, text }) => ({ input: path, range: text }))
  const columns = [
    ...readAssignments(options.map ?? []).map(({ path, text }) => ({ header: path, input: text })),
    ...(options.carry ?? []).map((header) => ({ header, input: null })),
  ]
  const file = options.table === undefined ? undefined : await openTable(options.table)
  if (options.out !== undefined) checkOut(options.out, options.table)
  const target = await findTarget(session, name, functionName, options.workflow)
  const { payload, files } = await gatherInputs(target.inputs, assignments, options.input)

  const api = await session.api()
  const sent =
    file &&
    (await session.showing('Sending the table', api.post<SweepTable>('/sweep-tables', multipart(file, {}))))
  const body: SweepRequest = {
    target: target.reference,
    inputs: payload,
    file_inputs: await uploadFiles(session, target.uploads, files),
    ...(sent ? { table: { table_id: sent.table_id, sheet, encoding, decimal, totals, columns } } : { vary }),
  }
  if (!options.dryRun) return runToEnd(session, () => api.post<SweepView>('/sweeps', { body }), options.out)
  const preview = await session.showing(
    'Checking the rows',
    api.post<SweepPreview>('/sweeps/preview', { body }),
  )
  session.terminal.result(preview, () => previewText(preview))
  if (preview.problems.length > 0) session.exitCode = EXIT.wrongCall
  else if (preview.bad_rows > 0) session.exitCode = EXIT.failed
}

function checkOptions(options: SweepOptions): void {
  const { table, vary, out, input, dryRun } = options
  const forTables = (['sheet', 'encoding', 'decimal', 'totals', 'map', 'carry'] as const).find(
    (name) => options[name] !== undefined,
  )
  const fault = [
    (table === undefined) === (vary === undefined) &&
      'Give either --table FILE or --vary name=FROM..TO:COUNT.',
    vary && forTables && `--${forTables} goes with --table, and not with --vary.`,
    out === undefined && !dryRun && 'Say where the results go, with --out FILE: a .csv, .xlsx or .json.',
    table === '-' && input === '-' && 'Standard input can hold the table or the inputs, but not both.',
  ].filter(Boolean)
  if (fault.length > 0) throw new Failure(EXIT.wrongCall, fault.join(' '))
}

async function openTable(path: string): Promise<NamedFile> {
  try {
    if (path === '-') return { name: 'Standard input', content: new Blob([await Bun.stdin.bytes()]) }
    accessSync(path, constants.R_OK)
    // A pipe has no size, and can be read only once.
    const content = statSync(path).isFile() ? Bun.file(path) : new Blob([await Bun.file(path).bytes()])
    return { name: basename(path), content }
  } catch (error) {
    throw new Failure(EXIT.wrongCall, `Cannot read the table "${path}": ${systemReason(error)}.`)
  }
}
