import type {
  SweepColumn,
  SweepList,
  SweepPreview,
  SweepRows,
  SweepSummary,
  SweepView,
} from '../../api/schemas/sweeps'
import { writeJson } from '../../model/json'
import { counted, listed, quote } from '../../model/wording'
import type { ByColumn } from '../access/caller'
import { localTime, paragraphs, table } from '../layout'
import { printableLine } from '../printable'

const lines = (texts: (string | false | null)[]): string =>
  texts.flatMap((text) => (text ? printableLine(text) : [])).join('\n')

function targetText({ target: { name, version, function_name } }: SweepSummary): string {
  return `${name}${version ? `@${version}` : ''}${function_name ? ` ${function_name}` : ''}`
}

function countsText({ total, completed, failed }: SweepSummary): string {
  return `${completed} of ${counted(total, 'row')} completed${failed > 0 ? `, ${failed} failed` : ''}`
}

export function summaryText(sweep: SweepSummary, out: string | undefined): string {
  const { id, status, error } = sweep
  const state = status === 'running' || status === 'cancelled' ? ` It is ${status}.` : ''
  const canResume = status === 'cancelled' || error !== null
  return lines([
    `Sweep ${id} of ${targetText(sweep)}: ${countsText(sweep)}.${state}`,
    error,
    out === undefined ? `To save its rows: toolcrib sweeps show ${id} --out FILE` : `Wrote ${out}.`,
    canResume && `To run the rest: toolcrib sweeps resume ${id} --out FILE`,
  ])
}

export function failuresText({ rows, total }: SweepRows): string {
  const named = rows.map(({ line, index, error, job_id, run_id }) =>
    // The error of a row that never ran names the row itself.
    job_id || run_id
      ? `Row ${line ?? index + 1}: ${error} (${job_id ? `job ${job_id}` : `run ${run_id}`})`
      : error,
  )
  return lines([...named, total > rows.length && `And ${counted(total - rows.length, 'more failed row')}.`])
}

/** A column whose name is nothing like its input's is carried through, and that must not go unseen. */
export function carriedText({ columns }: SweepView): string {
  const carried = columns.filter(({ role }) => role === 'carried').map(({ name }) => quote(name))
  return lines([carried.length > 0 && `Carried through, and not used as inputs: ${listed(carried, 'and')}.`])
}

export function listText({ sweeps }: SweepList, by: ByColumn): string {
  if (sweeps.length === 0) return ''
  const rows = sweeps.map((sweep) => [
    sweep.id,
    sweep.status,
    targetText(sweep),
    sweep.source,
    countsText(sweep),
    ...by.cell(sweep),
    localTime(sweep.created_at),
  ])
  return table([['SWEEP', 'STATUS', 'TARGET', 'OVER', 'ROWS', ...by.heading, 'CREATED'], ...rows])
}

export function previewText({
  columns,
  rows,
  total,
  problems,
  defaulted,
  bad_rows,
  bad_cells,
}: SweepPreview): string {
  const use = ({ role, name }: SweepColumn): string =>
    role === 'carried' ? 'carried through' : `${role} ${name}`
  const matches = columns.flatMap((column, at) => {
    const first = rows[0]?.[at] ?? ''
    const cells = [
      column.header ?? '',
      use(column),
      column.unit ?? '',
      typeof first === 'string' ? first : writeJson(first),
    ]
    return column.role === 'output' ? [] : [cells]
  })
  return paragraphs(
    table([['COLUMN', 'IS', 'UNIT', 'FIRST ROW'], ...matches]),
    lines([
      defaulted.length > 0 && `Left to their defaults: ${listed(defaulted, 'and')}.`,
      ...[...problems, ...bad_cells].map(({ message }) => message),
      `${counted(total, 'row')}${bad_rows > 0 ? `, of which ${bad_rows} would fail on their inputs` : ''}.`,
    ]),
  )
}
