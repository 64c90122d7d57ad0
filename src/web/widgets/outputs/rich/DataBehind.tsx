import { type ReactNode, useMemo, useState } from 'react'
import { type ChartKind, dataTable, type MapKind } from '../../../../model/widgets/outputs/data-table'
import type { Display } from '../../../../model/widgets/outputs/display'
import type { Output } from '../../../../model/widgets/outputs/port-output'
import { DataTable } from '../DataTable'

interface DataBehindProps {
  output: Output<ChartKind | MapKind>
  display: Display
  label: string
  /** What the picture leaves out or would not make plain. */
  notes: string[]
  startsOpen?: boolean
}

const SHOWN_NOTES = 8

/** What goes under a chart or map: its notes, and its numbers for those who want or need them as text. */
export function DataBehind({
  output,
  display,
  label,
  notes,
  startsOpen = false,
}: DataBehindProps): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen)
  const table = useMemo(() => isOpen && dataTable(output, display), [isOpen, output, display])
  return (
    <>
      {notes.slice(0, SHOWN_NOTES).map((note) => (
        <p key={note} role="note" className="mt-1 text-xs">
          {note}
        </p>
      ))}
      {notes.length > SHOWN_NOTES && (
        <p className="mt-1 text-xs">There are {notes.length - SHOWN_NOTES} more such notes.</p>
      )}
      <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)} className="mt-1">
        <summary className="w-fit text-xs text-muted hover:text-ink">Data</summary>
        <div className="mt-2">{table && <DataTable table={table} label={`the data of ${label}`} />}</div>
      </details>
    </>
  )
}
