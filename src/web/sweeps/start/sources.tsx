import { useMutation } from '@tanstack/react-query'
import { FileSpreadsheet, Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { SweepTable } from '../../../api/schemas/sweeps'
import { choicesOf } from '../../../model/seek/domain'
import { leafPlacesOf, pathOf } from '../../../model/sweeps/columns'
import type { PortType } from '../../../model/types/port-type'
import { unitOf } from '../../../model/types/type-units'
import { api, fileBody } from '../../api/client'
import type { FormSpec } from '../../form/read-form'
import { Button, IconButton } from '../../ui/Button'
import { DropZone } from '../../ui/DropZone'
import { Choice, TextField } from '../../ui/fields'
import { formatBytes } from '../../ui/format'
import { ErrorNotice } from '../../ui/states'

export interface Range {
  input: string
  range: string
}

/** The inputs and fields that a study can vary. */
export function variablesOf({ inputs }: FormSpec): { name: string; type: PortType }[] {
  return leafPlacesOf(inputs).flatMap((place) =>
    place.port.type.kind === 'file' ? [] : { name: pathOf(place), type: place.port.type },
  )
}

/** How a range or a list of this type is written. */
export function exampleOf(type: PortType | undefined, count: string): string {
  const choices = type && choicesOf(type)
  if (choices) return `[${choices.join(', ')}]`
  if (type?.kind === 'vector') return '[[0, 0, 10], [0, 0, 20]]'
  if (type && type.kind !== 'number' && type.kind !== 'object') return '[first, second]'
  const unit = type && unitOf(type)
  return unit ? `8 ${unit}..24 ${unit}${count}` : `8..24${count}`
}

/** Takes a table and uploads it. `onChange` gets its id, or null while there is none. */
export function TableFile({ onChange }: { onChange: (id: string | null) => void }): ReactNode {
  const upload = useMutation({
    mutationFn: async (file: File) => api.post<SweepTable>('/sweep-tables', { body: await fileBody(file) }),
  })
  function take(file: File): void {
    onChange(null)
    upload.mutate(file, { onSuccess: ({ table_id }) => onChange(table_id) })
  }
  return (
    <div className="flex flex-col gap-3">
      <DropZone aria-label="Table" onFile={take} className="px-4 py-6">
        <FileSpreadsheet size={22} strokeWidth={1.5} />
        <span className="font-medium text-ink">
          {upload.variables?.name ?? 'Drop a CSV or XLSX file, or choose one'}
        </span>
        {upload.isPending && 'Sending…'}
        {upload.data && `${formatBytes(upload.data.size_bytes)}. Drop another to replace it.`}
        {upload.isIdle && 'Columns match inputs by name. A header may carry a unit, as d [mm].'}
      </DropZone>
      {upload.error && <ErrorNotice error={upload.error} />}
    </div>
  )
}

interface RangesProps {
  spec: FormSpec
  ranges: Range[]
  onChange: (ranges: Range[]) => void
}

export function Ranges({ spec, ranges, onChange }: RangesProps): ReactNode {
  const variables = variablesOf(spec)
  const free = variables.filter(({ name }) => ranges.every(({ input }) => input !== name))
  return (
    <div className="flex flex-col gap-3 p-4">
      {ranges.map(({ input, range }, index) => {
        const set = (change: Partial<Range>): void =>
          onChange(ranges.with(index, { input, range, ...change }))
        const options = variables.filter((one) => one.name === input || free.includes(one))
        return (
          // biome-ignore lint/suspicious/noArrayIndexKey: its input changes while it has the focus
          <div key={index} className="grid grid-cols-[minmax(0,2fr)_minmax(0,3fr)_auto] items-end gap-2">
            {variables.length > 0 ? (
              <Choice
                label={`Input ${index + 1}`}
                options={options.map(({ name }) => [name, name])}
                value={input}
                onChange={(name) => set({ input: name })}
              />
            ) : (
              <TextField
                label={`Input ${index + 1}`}
                value={input}
                onChange={(name) => set({ input: name })}
              />
            )}
            <TextField
              label={`Values of ${input}`}
              placeholder={exampleOf(variables.find(({ name }) => name === input)?.type, ':9')}
              value={range}
              onChange={(text) => set({ range: text })}
            />
            <IconButton
              icon={X}
              label={`Do not vary ${input}`}
              disabled={ranges.length === 1}
              onClick={() => onChange(ranges.toSpliced(index, 1))}
              className="mb-1"
            />
          </div>
        )
      })}
      <p className="text-xs text-muted">
        Write FROM..TO:COUNT, with units, or a list in brackets. Several inputs make a grid.
      </p>
      <Button
        small
        icon={Plus}
        disabled={free.length === 0 && variables.length > 0}
        onClick={() => onChange([...ranges, { input: free[0]?.name ?? '', range: '' }])}
        className="self-start"
      >
        Vary another input
      </Button>
    </div>
  )
}
