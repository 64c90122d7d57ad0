import { Link, useParams, useSearch } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { usePackage } from '../api/packages'
import { ToolAnnotationBar } from '../library/AnnotationBar'
import { PackageBadges, ReportBadge } from '../packages/badges'
import { PinnedVersionNotice } from '../packages/PinnedVersionNotice'
import { useJobInUrl } from '../tool/use-job-in-url'
import { Workbench } from '../tool/Workbench'
import { buttonClass } from '../ui/Button'
import { functionTitle } from '../ui/format'
import { Notice } from '../ui/Notice'
import { Page } from '../ui/Page'
import { LoadedPage, Loading } from '../ui/states'

const from = '/packages/$pkg/functions/$fn'

export function ToolPage(): ReactNode {
  const pkg = usePackage(useParams({ from }).pkg)
  return <LoadedPage query={pkg}>{(loaded) => <Tool pkg={loaded} />}</LoadedPage>
}

function Tool({ pkg }: { pkg: PackageView }): ReactNode {
  const { pkg: reference, fn: name } = useParams({ from })
  const inUrl = useJobInUrl(useSearch({ from }).job, pkg, name)
  const offered = pkg.status === 'error' ? undefined : pkg.functions.find((fn) => fn.name === name)

  // A live folder breaks while it is being edited. The form must outlast that.
  const [lastOffered, setLastOffered] = useState(offered)
  if (offered && offered !== lastOffered) setLastOffered(offered)
  const fn = lastOffered ?? inUrl.open?.fn

  const title = (pkg.functions.length === 1 && pkg.title) || functionTitle(name)
  const toReport = { to: '/packages/$pkg', params: { pkg: reference }, search: { tab: 'report' } } as const
  return (
    <Page
      title={title}
      documentTitle={`${title} · ${pkg.name}`}
      context={
        <>
          <Link to="/packages/$pkg" params={{ pkg: reference }} className="link">
            {pkg.name}
          </Link>
          <PackageBadges pkg={pkg} />
          <Link {...toReport} className="flex">
            <ReportBadge overall={pkg.report_overall} />
          </Link>
          <ToolAnnotationBar id={pkg.id} />
        </>
      }
      description={fn?.description}
    >
      <PinnedVersionNotice pkg={pkg} reference={reference} />
      {pkg.status === 'error' && (
        <Notice
          tone="bad"
          action={
            <Link {...toReport} className={buttonClass({ small: true })}>
              See the report
            </Link>
          }
        >
          {pkg.error}
        </Notice>
      )}
      {pkg.status === 'ready' && !offered && (
        <Notice tone="bad">
          {pkg.name} {pkg.version} has no function named {name}. It has:{' '}
          {pkg.functions.map((other) => other.name).join(', ')}.
        </Notice>
      )}
      {fn ? (
        <Workbench fn={fn} canRun={offered !== undefined} isLive={pkg.live_folder !== null} inUrl={inUrl} />
      ) : (
        pkg.status === 'deploying' && <Loading />
      )}
    </Page>
  )
}
