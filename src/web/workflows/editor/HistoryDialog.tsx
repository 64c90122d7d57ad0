import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { History } from 'lucide-react'
import type { ReactNode } from 'react'
import type { WorkflowVersionList, WorkflowVersionSummary } from '../../../api/schemas/workflows'
import { apiPath } from '../../../client/api-client'
import { counted } from '../../../model/wording'
import { api } from '../../api/client'
import { Badge } from '../../ui/Badge'
import { Button, buttonClass } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { Pager, useServerPaging } from '../../ui/Pager'
import { Empty, Loaded } from '../../ui/states'
import { Timestamp } from '../../ui/Timestamp'
import { attempt, loadVersion, useSession } from './session'

const PAGE_SIZE = 10

export function HistoryDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { editor, workflow, versions } = useSession()
  const page = useServerPaging(PAGE_SIZE)
  const list = useQuery({
    queryKey: ['workflows', workflow.id, 'versions', page.start],
    queryFn: () =>
      api.get<WorkflowVersionList>(apiPath`/workflows/${workflow.id}/versions`, {
        query: { page: page.start / PAGE_SIZE + 1, per_page: PAGE_SIZE },
      }),
    placeholderData: keepPreviousData,
  })

  async function open({ id, version }: WorkflowVersionSummary): Promise<void> {
    onClose()
    const { graph } = await loadVersion(id, versions)
    editor.edit(() => graph)
    editor.reveal()
    editor.say('accent', `This is the graph of version ${version}. Undo brings back what you had.`)
  }

  return (
    <Dialog
      title="Versions"
      description="A saved version never changes. Open an old one and save, to go back to it."
      onClose={onClose}
    >
      <Loaded query={list}>
        {({ versions: saved, total }) =>
          total === 0 ? (
            <Empty icon={History} title="Nothing is saved yet" />
          ) : (
            <>
              <ul className="divide-y rounded-md border">
                {saved.map((one) => (
                  <li key={one.id} className="flex items-center gap-2 px-3 py-2">
                    <div className="min-w-0 flex-1">
                      <span className="mr-2 font-medium">Version {one.version}</span>
                      {one.is_latest && <Badge tone="accent">Newest</Badge>}
                      <div className="truncate text-xs text-muted">
                        <Timestamp at={one.created_at} /> · {one.created_by} ·{' '}
                        {counted(one.node_count, 'node')}
                      </div>
                    </div>
                    <Button
                      small
                      aria-label={`Open version ${one.version}`}
                      onClick={() => attempt(editor, () => open(one))}
                    >
                      Open
                    </Button>
                    {one.node_count > 0 && (
                      <Link
                        to="/workflows/$slug/runs/new"
                        params={{ slug: `${workflow.reference}@${one.version}` }}
                        aria-label={`Run version ${one.version}`}
                        className={buttonClass({ small: true })}
                      >
                        Run
                      </Link>
                    )}
                  </li>
                ))}
              </ul>
              <Pager paging={{ ...page, total }} noun="versions" />
            </>
          )
        }
      </Loaded>
    </Dialog>
  )
}
