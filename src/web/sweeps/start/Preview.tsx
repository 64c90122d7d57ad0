import type { ReactNode } from 'react'
import type { SweepPreview } from '../../../api/schemas/sweeps'
import type { Problem } from '../../../model/result'
import { pathOf, placesOf } from '../../../model/sweeps/columns'
import { InputNames } from '../../../model/sweeps/headers'
import { listed } from '../../../model/wording'
import type { FormSpec } from '../../form/read-form'
import { Button } from '../../ui/Button'
import { Choice } from '../../ui/fields'
import { scrollsByKeys } from '../../ui/focus'
import { Notice } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { givenText } from '../results/columns'
import { rowsText } from '../results/progress-text'
import { ColumnHeading, SheetChoice, type Table } from './table-options'

const SHOWN_COLUMNS = 100
const DECIMAL_MARKS = [
  ['', 'Choose one'],
  ['point', 'Point: 1,250.5'],
  ['comma', 'Comma: 1.250,5'],
] as const
const TOTALS = [
  ['', 'Choose one'],
  ['skip', 'Leave it out'],
  ['run', 'Run it as a case'],
] as const

/** Those that the form of the other inputs does not show by itself. */
export function problemsOfRows({ problems }: SweepPreview, { inputs }: FormSpec): Problem[] {
  const inForm = new Set(placesOf(inputs).map(pathOf))
  return problems.filter(({ path }) => !inForm.has(path.replace(/\[.*/s, '')))
}

/** Leaves out the advice that only the command line can follow. */
export const withoutOptions = (message: string): string =>
  message
    .split(/(?<=\.) (?=[A-Z])/)
    .map((sentence) => sentence.replace(/, or .* --[a-z].*/, '.'))
    .filter((sentence) => !/ --[a-z]/.test(sentence))
    .join(' ') || message

/** The server's, and those for an input that the form has a value for: it may be left over from a single run. */
function nearMisses(
  { columns, near_misses }: SweepPreview,
  spec: FormSpec,
  table: Table | undefined,
): SweepPreview['near_misses'] {
  const names = new InputNames(spec)
  const given = new Set(columns.flatMap(({ role, name }) => (role === 'input' ? name : [])))
  const settled = new Set([...near_misses, ...(table?.columns ?? [])].map(({ header }) => header))
  const more = columns.flatMap(({ role, header }) => {
    if (role !== 'carried' || !header || settled.has(header)) return []
    const input = names.nearMiss(header, (place) => !given.has(pathOf(place)))
    return input ? { header, input } : []
  })
  return [...near_misses, ...more]
}

interface PreviewProps {
  preview: SweepPreview
  all: FormSpec
  others: FormSpec
  /** Undefined for a grid. */
  table: Table | undefined
  onChange: (table: Table) => void
}

/** How the rows were read, with the options that settle what is in doubt. */
export function Preview({ preview, all, others, table, onChange }: PreviewProps): ReactNode {
  const { bad_rows, bad_cells, sheets, defaulted } = preview
  const problems = problemsOfRows(preview, others).filter(
    ({ message }) => !message.includes('but looks like'),
  )
  const isInDoubt = (option: keyof Table): boolean => problems.some(({ path }) => path === `table.${option}`)
  const columns = [...preview.columns.entries()]
    .filter(([, { role }]) => role === 'input' || role === 'carried')
    .slice(0, SHOWN_COLUMNS)

  function give(header: string, input: string | null): void {
    const rest = table?.columns?.filter((choice) => choice.header !== header) ?? []
    onChange({ ...table, columns: [...rest, { header, input }] })
  }

  return (
    <Panel title="Preview" aside={<span className="text-muted">{rowsText(preview.total)}</span>}>
      <div className="flex flex-col gap-3 p-4">
        {problems.length > 0 && (
          <Notice tone="bad">{problems.map(({ message }) => withoutOptions(message)).join('\n')}</Notice>
        )}
        {nearMisses(preview, all, table).map(({ header, input }) => (
          <Notice
            key={header}
            tone="warn"
            action={
              <>
                <Button small onClick={() => give(header, input)}>
                  Use as {input}
                </Button>
                <Button small onClick={() => give(header, null)}>
                  Carry through
                </Button>
              </>
            }
          >
            The column “{header}” names no input, but looks like {input}.
          </Notice>
        ))}
        <div className="flex flex-wrap gap-3 empty:hidden">
          {table && <SheetChoice sheets={sheets} read={preview.sheet} table={table} onChange={onChange} />}
          {(isInDoubt('decimal') || table?.decimal) && (
            <Choice
              label="Decimal mark"
              options={DECIMAL_MARKS}
              value={table?.decimal ?? ''}
              onChange={(mark) => onChange({ ...table, decimal: mark || undefined })}
            />
          )}
          {(isInDoubt('totals') || table?.totals) && (
            <Choice
              label="Row of totals"
              options={TOTALS}
              value={table?.totals ?? ''}
              onChange={(totals) => onChange({ ...table, totals: totals || undefined })}
            />
          )}
        </div>
        {columns.length > 0 && (
          <div ref={scrollsByKeys} className="relative overflow-x-auto rounded-md border">
            <table aria-label="The first rows" className="data-table whitespace-nowrap">
              <thead>
                <tr>
                  {columns.map(([, column]) => (
                    <th key={column.key} className="align-top">
                      <ColumnHeading column={column} spec={all} onGive={table && give} />
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {(isInDoubt('decimal') ? [] : preview.rows).map((cells, index) => (
                  // biome-ignore lint/suspicious/noArrayIndexKey: a row is known only by its place
                  <tr key={index}>
                    {columns.map(([at, { key, unit, type }]) => {
                      const cell = cells[at] ?? ''
                      return (
                        <td key={key} className="py-1">
                          {typeof cell === 'number' ? `${cell} ${unit ?? ''}` : givenText(cell, type)}
                        </td>
                      )
                    })}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
        {bad_rows > 0 && (
          <Notice tone="warn">
            {[
              `${rowsText(bad_rows)} will fail. The others still run.`,
              ...bad_cells.map(({ message }) => message),
            ].join('\n')}
          </Notice>
        )}
        {defaulted.length > 0 && (
          <p className="text-xs text-muted">Left to their defaults: {listed(defaulted, 'and')}.</p>
        )}
      </div>
    </Panel>
  )
}
