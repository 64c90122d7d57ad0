import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { ExportList } from '../../api/schemas/keeping'
import { apiPath } from '../../client/api-client'
import type { ExportFormat } from '../../model/exports/formats'
import { api } from '../api/client'
import { Button } from '../ui/Button'
import { Loaded } from '../ui/states'
import { useExport } from './use-export'

export interface ExportProps {
  /** Of a job or workflow run that has ended. */
  id: string
  kind: 'jobs' | 'workflow-runs'
}

const ROW = 'flex flex-wrap items-center justify-between gap-x-3 gap-y-1 py-1.5'

export default function ExportChoices({ id, kind }: ExportProps): ReactNode {
  const exports = useQuery({
    queryKey: ['exports', id],
    queryFn: () => api.get<ExportList>(apiPath`/${kind}/${id}/exports`),
  })
  const { destination, folder, outcome, isBusy, start } = useExport()
  const exportOutput = (output: string, format?: ExportFormat): void =>
    start({
      path: apiPath`/${kind}/${id}/exports/${output}`,
      query: format ? { format } : {},
      body: { ids: [id], output, format },
    })
  /** The first is the usual one: the folder's format where that suits. */
  const inOrder = (formats: ExportFormat[]): ExportFormat[] =>
    formats.toSorted((a, b) => Number(b === folder?.format) - Number(a === folder?.format))
  return (
    <div className="flex flex-col gap-2">
      {destination}
      {outcome}
      <Loaded query={exports}>
        {({ outputs }) => (
          <ul className="divide-y">
            <li className={ROW}>
              <span className="font-medium">Inputs, outputs, note and files</span>
              <Button
                small
                disabled={isBusy}
                onClick={() => start({ path: '/exports', query: { ids: id }, body: { ids: [id] } })}
              >
                ZIP
              </Button>
            </li>
            {outputs.map(({ name, formats }) => (
              <li key={name} className={ROW}>
                <span className="min-w-0">{name}</span>
                <span className="flex flex-wrap gap-1">
                  {(formats.length > 0 ? inOrder(formats) : [undefined]).map((format, index) => (
                    <Button
                      key={format ?? 'file'}
                      small
                      variant={index === 0 ? 'plain' : 'quiet'}
                      disabled={isBusy}
                      aria-label={`${name} as ${format?.toUpperCase() ?? 'its file'}`}
                      onClick={() => exportOutput(name, format)}
                    >
                      {format?.toUpperCase() ?? 'File'}
                    </Button>
                  ))}
                </span>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </div>
  )
}
