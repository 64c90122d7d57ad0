import type { UseQueryResult } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { SweepExtremes, SweepRow, SweepView } from '../../../api/schemas/sweeps'
import { excerpt } from '../../../model/wording'
import { buttonClass } from '../../ui/Button'
import { Facts } from '../../ui/Facts'
import { Choice } from '../../ui/fields'
import { Notice } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { Loaded } from '../../ui/states'
import { childLink } from '../links'
import { rowNumber, type ShownColumn } from './columns'
import { rowsText } from './progress-text'
import { DIRECTIONS, type Direction } from './worst-case'

const SHOWN_CELLS = 8

export interface Worst {
  column: ShownColumn
  direction: Direction
  row: SweepRow | null
}

interface WorstCaseProps {
  sweep: SweepView
  worst: Worst
  extremes: UseQueryResult<SweepExtremes>
  columns: ShownColumn[]
  outputs: ShownColumn[]
  onChoose: (choice: { key: string; direction?: Direction }) => void
}

export function WorstCase({ sweep, worst, extremes, columns, outputs, onChoose }: WorstCaseProps): ReactNode {
  const { column, direction, row } = worst
  const link = row && childLink(row)
  const others = columns
    .filter(({ role, key }) => role !== 'fixed' && key !== column.key)
    .slice(0, SHOWN_CELLS)
  // What was read while it ran stands in until the last rows have been compared.
  const isPartial = sweep.status === 'running' || extremes.isPlaceholderData
  return (
    <Panel
      title={isPartial ? 'Worst case so far' : 'Worst case'}
      aside={
        link && (
          <Link {...link} className={buttonClass({ small: true })}>
            Open row {rowNumber(row)}
          </Link>
        )
      }
    >
      <div className="grid grid-cols-2 gap-2 px-4 pt-4">
        <Choice
          label="Judged by"
          options={outputs.map(({ key, name }) => [key, name])}
          value={column.key}
          onChange={(key) => onChoose({ key })}
        />
        <Choice
          label="Worst is"
          options={DIRECTIONS}
          value={direction}
          onChange={(picked) => onChoose({ key: column.key, direction: picked })}
        />
      </div>
      <Loaded query={extremes}>
        {({ compared }) => (
          <>
            {row && (
              <>
                <p title={column.exact(column.cell(row))} className="px-4 pt-4 text-2xl font-semibold">
                  {column.text(column.cell(row))}{' '}
                  <span className="text-base font-normal text-muted">{column.unit}</span>
                </p>
                <Facts
                  facts={Object.fromEntries(
                    others.map(({ title, text, cell }) => [title, excerpt(text(cell(row)))]),
                  )}
                />
              </>
            )}
            {compared < sweep.total && !isPartial && (
              <div className={row ? 'px-4 pb-4' : 'p-4'}>
                <Notice tone="warn">
                  Leaves out {rowsText(sweep.total - compared)} with no number for {column.name}, which may be
                  worse.
                </Notice>
              </div>
            )}
          </>
        )}
      </Loaded>
    </Panel>
  )
}
