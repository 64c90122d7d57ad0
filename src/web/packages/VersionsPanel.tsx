import { useMutation, useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { Layers } from 'lucide-react'
import type { ReactNode } from 'react'
import type { PackageView, VersionList, VersionView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { allPages, refreshPackages } from '../api/packages'
import { Badge } from '../ui/Badge'
import { Button } from '../ui/Button'
import { Pager, pageOf, usePaging } from '../ui/Pager'
import { Panel } from '../ui/Panel'
import { Empty, ErrorState, Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { ReportBadge } from './badges'

export function VersionsPanel({ pkg }: { pkg: PackageView }): ReactNode {
  const query = useQuery({
    queryKey: ['packages', pkg.id, 'versions', pkg.version_id],
    queryFn: ({ signal }) =>
      allPages(async (page) => {
        const { versions, total } = await api.get<VersionList>(apiPath`/packages/${pkg.id}/versions`, {
          query: { page, per_page: 500 },
          signal,
        })
        return { items: versions, total }
      }),
  })
  const paging = usePaging(query.data?.length ?? 0, 20)
  const toggleYank = useMutation({
    mutationFn: ({ id, is_yanked }: VersionView) =>
      api.post(apiPath`/packages/${id}/${is_yanked ? 'unyank' : 'yank'}`),
    onSuccess: refreshPackages,
  })

  const row = (version: VersionView): ReactNode => (
    <li key={version.id} className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-2.5">
      <div className="min-w-0 flex-1 basis-64">
        <div className="flex flex-wrap items-center gap-2">
          <Link
            to="/packages/$pkg"
            params={{ pkg: `${pkg.reference}@${version.version}` }}
            className="link font-medium"
          >
            {version.version}
          </Link>
          {version.is_latest && <Badge tone="accent">Newest</Badge>}
          {version.is_yanked && <Badge tone="warn">Yanked</Badge>}
          {!version.deployment_qualified && (
            <Badge tone="warn" title="Its test cases did not all pass when it was deployed.">
              Not qualified
            </Badge>
          )}
        </div>
        <div className="mt-0.5 text-xs text-muted">
          <Timestamp at={version.created_at} /> · {version.origin} ·{' '}
          <code title={version.checksum}>{version.checksum.slice(0, 12)}</code>
        </div>
      </div>
      <ReportBadge overall={version.report_overall} />
      {pkg.can_manage && (
        <Button
          small
          aria-label={`${version.is_yanked ? 'Unyank' : 'Yank'} ${version.version}`}
          disabled={toggleYank.isPending}
          onClick={() => toggleYank.mutate(version)}
          className="w-16"
        >
          {version.is_yanked ? 'Unyank' : 'Yank'}
        </Button>
      )}
    </li>
  )

  return (
    <Panel
      title="Versions"
      aside={
        <span className="text-xs text-muted">
          A yanked version is kept, but no longer counts as the newest.
        </span>
      }
    >
      {toggleYank.error && <ErrorState error={toggleYank.error} />}
      <Loaded query={query}>
        {(versions) =>
          versions.length === 0 ? (
            <Empty icon={Layers} title="No deployed versions">
              Deploy the folder to keep a version of it.
            </Empty>
          ) : (
            <ul className="divide-y">{pageOf(versions, paging).map(([version]) => row(version))}</ul>
          )
        }
      </Loaded>
      <div className="border-t px-4 py-1.5 empty:hidden">
        <Pager paging={paging} noun="versions" />
      </div>
    </Panel>
  )
}
