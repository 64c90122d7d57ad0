import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useSearch } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { SweepPreview, SweepRequest } from '../../../api/schemas/sweeps'
import { ApiError } from '../../../client/api-client'
import { parseJson, writeJson } from '../../../model/json'
import { api } from '../../api/client'
import { Notice } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { Segmented } from '../../ui/Segmented'
import { useAfterPause } from '../../ui/use-after-pause'
import { rowsText } from '../results/progress-text'
import { useOtherInputs } from './other-inputs'
import { Preview, problemsOfRows, withoutOptions } from './Preview'
import { StartPage, type Subject } from './StartPage'
import { StudyForm } from './StudyForm'
import { type Range, Ranges, TableFile, variablesOf } from './sources'
import { SheetChoice, type Table } from './table-options'

const TYPING_PAUSE_MS = 250
const SOURCES = [
  { value: 'file', label: 'File' },
  { value: 'paste', label: 'Paste' },
  { value: 'ranges', label: 'Ranges' },
] as const

export function NewSweepPage(): ReactNode {
  return (
    <StartPage
      search={useSearch({ from: '/sweeps/new' })}
      noun="Sweep"
      description="Runs once for each row of a table, or each point of a grid."
    >
      {(subject) => <NewSweep subject={subject} />}
    </StartPage>
  )
}

/** A workbook whose sheet must be chosen is refused with their names. */
function sheetsIn(error: Error): string[] {
  const sheets = error instanceof ApiError && error.detail.sheets
  return Array.isArray(sheets) ? sheets : []
}

const rowsKey = ({ table, vary }: Pick<SweepRequest, 'table' | 'vary'>): string => writeJson({ table, vary })

function NewSweep({ subject }: { subject: Subject }): ReactNode {
  const [source, setSource] = useState<(typeof SOURCES)[number]['value']>('file')
  const [tables, setTables] = useState<{ file?: Table; paste?: Table }>({})
  const [ranges, setRanges] = useState<Range[]>(() => [
    { input: variablesOf(subject.spec)[0]?.name ?? '', range: '' },
  ])
  const [columns, setColumns] = useState<string[]>([])

  const table = source === 'ranges' ? undefined : tables[source]
  const setTable = (changed: Table | undefined): void => setTables((now) => ({ ...now, [source]: changed }))
  const isGrid = source === 'ranges' && ranges.every(({ range }) => range.trim() !== '')
  const rows = table ? { table } : isGrid ? { vary: ranges } : null
  const others = useOtherInputs(
    subject,
    source === 'ranges' ? ranges.map(({ input }) => input) : table ? columns : [],
  )

  const asked = writeJson(rows && { target: subject.target, inputs: others.inputs, ...rows })
  const settled = useAfterPause(asked, TYPING_PAUSE_MS)
  const preview = useQuery({
    queryKey: ['sweep-preview', settled],
    async queryFn({ signal }) {
      const body = parseJson<SweepRequest>(settled)
      return { ...(await api.post<SweepPreview>('/sweeps/preview', { body, signal })), of: rowsKey(body) }
    },
    enabled: settled !== 'null',
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  const seen = rows && settled !== 'null' ? preview.data : undefined
  const given = seen?.columns.flatMap(({ role, name }) => (role === 'input' ? name : []))
  if (given && given.join('\n') !== columns.join('\n')) setColumns(given)
  // The last preview stands in for the next. Its count, and the inputs that it took off the form, are not theirs.
  const isCurrent = rows !== null && seen?.of === rowsKey(rows)
  const isReady = seen && isCurrent && problemsOfRows(seen, others.spec).length === 0

  return (
    <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-[minmax(0,3fr)_minmax(20rem,2fr)]">
      <div className="flex min-w-0 flex-col gap-5">
        <Panel
          title="Rows"
          aside={
            <Segmented
              aria-label="Rows come from"
              options={[...SOURCES]}
              value={source}
              onChange={setSource}
            />
          }
        >
          <div hidden={source !== 'file'} className="p-4">
            <TableFile
              onChange={(id) => setTables((now) => ({ ...now, file: id ? { table_id: id } : undefined }))}
            />
          </div>
          {source === 'paste' && (
            <div className="p-4">
              <textarea
                aria-label="Pasted cells"
                placeholder="Paste cells from a spreadsheet, with their header row. A header may carry a unit, as d [mm]."
                rows={7}
                wrap="off"
                spellCheck={false}
                value={table?.text ?? ''}
                // What was settled for other cells must not decide how these are read.
                onChange={({ target }) => setTable(target.value ? { text: target.value } : undefined)}
                className="control py-2 font-mono placeholder:font-sans placeholder:whitespace-normal"
              />
            </div>
          )}
          {source === 'ranges' && <Ranges spec={subject.spec} ranges={ranges} onChange={setRanges} />}
        </Panel>
        {rows && preview.error && (
          <Notice
            tone="bad"
            action={
              table && (
                <SheetChoice sheets={sheetsIn(preview.error)} read={null} table={table} onChange={setTable} />
              )
            }
          >
            {withoutOptions(preview.error.message)}
          </Notice>
        )}
        {seen && (
          <div aria-busy={!isCurrent} className="aria-busy:opacity-60">
            <Preview
              preview={seen}
              all={subject.spec}
              others={others.spec}
              table={table}
              onChange={setTable}
            />
          </div>
        )}
      </div>
      <StudyForm
        kind="sweeps"
        {...{ subject, others }}
        request={isReady ? rows : null}
        action={isReady ? `Run ${rowsText(seen.total)}` : 'Run the sweep'}
      />
    </div>
  )
}
