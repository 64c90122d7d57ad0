import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { DiskUseView } from '../../api/schemas/keeping'
import { ApiError } from '../../client/api-client'
import { formatBytes } from '../../model/byte-size'
import { DISK_KINDS, PACKAGE_KINDS } from '../../model/disk-kinds'
import { grouped } from '../../model/wording'
import { api } from '../api/client'
import { scrollsByKeys } from '../ui/focus'
import { Page } from '../ui/Page'
import { Pager, pageOf, usePaging } from '../ui/Pager'
import { Panel } from '../ui/Panel'
import { ErrorNotice, Loaded } from '../ui/states'
import { BackupPanel } from './BackupPanel'
import { BulkExportPanel } from './BulkExportPanel'
import { FoldersPanel } from './FoldersPanel'
import { PrunePanel } from './PrunePanel'

const COLUMNS = Object.entries(PACKAGE_KINDS) as [keyof typeof PACKAGE_KINDS, string][]

export function StoragePage(): ReactNode {
  const use = useQuery({
    queryKey: ['storage'],
    queryFn: () => api.get<DiskUseView>('/storage'),
    refetchOnWindowFocus: false,
  })
  const packages = use.data?.packages ?? []
  // Every control below would only be refused too.
  if (use.error instanceof ApiError && [401, 403].includes(use.error.status)) {
    return (
      <Page title="Storage">
        <ErrorNotice error={use.error} />
      </Page>
    )
  }
  return (
    <Page
      title="Storage"
      description={
        use.data &&
        `${use.data.home} holds ${formatBytes(use.data.total)}. Its disk has ${formatBytes(use.data.free)} free.`
      }
    >
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <Panel title="By kind">
          <Loaded query={use}>{(loaded) => <Kinds use={loaded} />}</Loaded>
        </Panel>
        <div className="flex min-w-0 flex-col gap-5">
          <PrunePanel packages={packages.map(({ name }) => name)} />
          <BackupPanel />
        </div>
      </div>
      {packages.length > 0 && <Packages packages={packages} />}
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <BulkExportPanel packages={packages.map(({ name }) => name)} />
        <FoldersPanel />
      </div>
    </Page>
  )
}

function Kinds({ use: { kinds, total } }: { use: DiskUseView }): ReactNode {
  return (
    <ul className="flex flex-col gap-3 p-4">
      {kinds.map(({ kind, bytes }) => (
        <li key={kind}>
          <div className="flex justify-between gap-3">
            {DISK_KINDS[kind]} <span className="text-muted">{formatBytes(bytes)}</span>
          </div>
          <div className="mt-1 h-1.5 rounded-full bg-sunken">
            <div
              className="h-full rounded-full bg-accent"
              style={{ width: `${(100 * bytes) / (total || 1)}%` }}
            />
          </div>
        </li>
      ))}
    </ul>
  )
}

function Packages({ packages }: Pick<DiskUseView, 'packages'>): ReactNode {
  const paging = usePaging(packages.length, 25)
  return (
    <Panel
      title="By package"
      aside={<span className="text-xs text-muted">What two packages share counts for both.</span>}
    >
      <div ref={scrollsByKeys} className="overflow-x-auto">
        <table className="data-table whitespace-nowrap">
          <thead>
            <tr>
              <th>Package</th>
              {['Jobs', ...COLUMNS.map(([, title]) => title), 'Total'].map((title) => (
                <th key={title} className="text-right">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {pageOf(packages, paging).map(([{ id, name, jobs, bytes, total }]) => (
              <tr key={id}>
                <td>{name}</td>
                <td className="text-right">{grouped(jobs)}</td>
                {COLUMNS.map(([kind]) => (
                  <td key={kind} className="text-right text-muted">
                    {bytes[kind] > 0 ? formatBytes(bytes[kind]) : '–'}
                  </td>
                ))}
                <td className="text-right font-medium">{formatBytes(total)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager paging={paging} noun="packages" />
    </Panel>
  )
}
