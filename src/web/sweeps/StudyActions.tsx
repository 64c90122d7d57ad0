import { useMutation } from '@tanstack/react-query'
import { Ban, Download, Play } from 'lucide-react'
import type { ReactNode } from 'react'
import type { SweepSummary } from '../../api/schemas/sweeps'
import { apiPath } from '../../client/api-client'
import { api, queryClient } from '../api/client'
import { Button, buttonClass } from '../ui/Button'
import { ErrorNotice } from '../ui/states'

/** Cancels, resumes and downloads a sweep or a goal seek. */
export function StudyActions({
  study: { id, status, completed, failed, total, error },
}: {
  study: SweepSummary
}): ReactNode {
  const path = apiPath`/sweeps/${id}`
  const isRunning = status === 'running'
  const act = useMutation({
    mutationFn: () => api.post(`${path}/${isRunning ? 'cancel' : 'resume'}`),
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['study'] }),
  })
  const resume =
    status === 'failed' && !error && completed + failed === total ? 'Retry failed rows' : 'Resume'
  return (
    <>
      {act.error && <ErrorNotice error={act.error} />}
      {status !== 'completed' && (
        <Button icon={isRunning ? Ban : Play} busy={act.isPending} onClick={() => act.mutate()}>
          {isRunning ? 'Cancel' : resume}
        </Button>
      )}
      {['XLSX', 'CSV', 'JSON'].map((format) => (
        <a
          key={format}
          href={`/api${path}/results?format=${format.toLowerCase()}`}
          download
          aria-label={`Download as ${format}`}
          className={buttonClass()}
        >
          <Download size={15} /> {format}
        </a>
      ))}
    </>
  )
}
