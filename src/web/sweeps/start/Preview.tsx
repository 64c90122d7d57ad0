import type { ReactNode } from 'react'
import type { SweepColumn, SweepPreview, SweepRequest } from '../../../api/schemas/sweeps'
import type { Problem } from '../../../model/result'
import { pathOf, placesOf } from '../../../model/sweeps/columns'
import { readableValue } from '../../../model/units/display'
import { listed } from '../../../model/wording'
import type { FormSpec } from '../../form/read-form'
import { Button } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { Select } from '../../ui/Select'
import { Choice } from '../Choice'
import { rowsText } from '../results/progress-text'

export type Table = NonNullable<SweepRequest['table']>

const SHOWN_COLUMNS = 100
const DECIMAL_MARKS = [
  ['', 'As the cells show'],
  ['point', 'Point: 1,250.5'],
  ['comma', 'Comma: 1.250,5'],
] as const

/** Those that the form of the other inputs does not show by itself. */
export function problemsOfRows({ problems }: SweepPreview, { inputs }: FormSpec): Problem[] {
  const inForm = new Set(placesOf(inputs).map(pathOf))
  return problems.filter(({ path }) => !inForm.has(path.replace(/\[.*/s, '')))
}

/** The page has controls for what the command line's options settle. */
const withoutOptions = (message: string): string =>
  message
    .split(/(?<=\.) (?=[A-Z])/)
    .filter((sentence) => !/ --[a-z]/.test(sentence))
    .join(' ') || message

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
  const { near_misses, bad_rows, bad_cells, sheets, defaulted } = preview
  const problems = problemsOfRows(preview, others).filter(
    ({ message }) => !message.includes('but looks like'),
  )
  const asksForMark = table?.decimal !== undefined || problems.some(({ path }) => path === 'table.decimal')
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
        {near_misses.map(({ header, input }) => (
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
          {sheets.length > 1 && (
            <Choice
              label="Sheet"
              options={[
                ...(preview.sheet === null ? [['', 'Choose one'] as const] : []),
                ...sheets.map((name) => [name, name] as const),
              ]}
              value={table?.sheet ?? preview.sheet ?? ''}
              onChange={(sheet) => onChange({ table_id: table?.table_id, sheet })}
            />
          )}
          {asksForMark && (
            <Choice
              label="Decimal mark"
              options={DECIMAL_MARKS}
              value={table?.decimal ?? ''}
              onChange={(mark) => onChange({ ...table, decimal: mark || undefined })}
            />
          )}
        </div>
        {columns.length > 0 && (
          <div className="relative overflow-x-auto rounded-md border">
            <table aria-label="The first rows" className="data-table whitespace-nowrap">
              <thead>
                <tr>
                  {columns.map(([, column]) => (
                    <th key={column.key} className="align-top">
                      <Heading column={column} spec={all} onGive={table && give} />
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {preview.rows.map((cells, index) => (
                  // biome-ignore lint/suspicious/noArrayIndexKey: a row is known only by its place
                  <tr key={index}>
                    {columns.map(([at, { key, unit }]) => {
                      const cell = cells[at] ?? ''
                      return (
                        <td key={key} className="py-1">
                          {typeof cell === 'number'
                            ? `${cell} ${unit ?? ''}`
                            : readableValue(cell, undefined)}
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

interface HeadingProps {
  column: SweepColumn
  spec: FormSpec
  onGive: ((header: string, input: string | null) => void) | undefined
}

function Heading({ column: { header, name, role }, spec, onGive }: HeadingProps): ReactNode {
  if (!onGive || !header) return name
  const input = role === 'input' ? name : ''
  const names = new Set([
    ...placesOf(spec.inputs).flatMap((place) => (place.port.type.kind === 'file' ? [] : pathOf(place))),
    input,
  ])
  return (
    <div className="flex flex-col items-start gap-1">
      {header}
      <Select
        aria-label={`Input for the column ${header}`}
        value={input}
        onChange={({ target }) => onGive(header, target.value || null)}
        look={`field-sizing-content h-7 rounded-md border bg-surface pl-1.5 ${input ? 'text-accent' : 'font-normal'}`}
      >
        <option value="">Carried through</option>
        {[...names].filter(Boolean).map((one) => (
          <option key={one}>{one}</option>
        ))}
      </Select>
    </div>
  )
}
