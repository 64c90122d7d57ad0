import { useNavigate, useParams, useSearch } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { usePackage } from '../api/packages'
import { AppNotice } from '../apps/AppNotice'
import { ToolAnnotationBar } from '../library/AnnotationBar'
import { PackageBadges, ReportBadge } from '../packages/badges'
import { CallPanel } from '../packages/CallPanel'
import { DependencyGroupsPanel } from '../packages/DependencyGroupsPanel'
import { MissingSecretsNotice } from '../packages/MissingSecretsNotice'
import { Overview } from '../packages/Overview'
import { PackageActions } from '../packages/PackageActions'
import { PinnedVersionNotice } from '../packages/PinnedVersionNotice'
import { ReportPanel } from '../packages/ReportPanel'
import { SecretsPanel } from '../packages/SecretsPanel'
import { VersionsPanel } from '../packages/VersionsPanel'
import { Notice } from '../ui/Notice'
import { Page } from '../ui/Page'
import { LoadedPage } from '../ui/states'
import { Tabs } from '../ui/Tabs'

export function PackagePage(): ReactNode {
  const reference = useParams({ from: '/packages/$pkg' }).pkg
  const pkg = usePackage(reference)
  return <LoadedPage query={pkg}>{(loaded) => <PackageTabs pkg={loaded} reference={reference} />}</LoadedPage>
}

function PackageTabs({ pkg, reference }: { pkg: PackageView; reference: string }): ReactNode {
  const { tab } = useSearch({ from: '/packages/$pkg' })
  const navigate = useNavigate()
  const isUsable = pkg.status !== 'error' && pkg.functions.length > 0
  const tabs = [
    isUsable && { id: 'overview', title: 'Overview', content: <Overview pkg={pkg} reference={reference} /> },
    { id: 'report', title: 'Report', content: <ReportPanel pkg={pkg} /> },
    { id: 'versions', title: 'Versions', content: <VersionsPanel pkg={pkg} /> },
    isUsable && {
      id: 'api',
      title: 'API',
      content: <CallPanel functions={pkg.functions} reference={reference} />,
    },
    pkg.can_manage && {
      id: 'settings',
      title: 'Settings',
      content: (
        <div className="grid gap-5">
          <SecretsPanel pkg={pkg} />
          <DependencyGroupsPanel pkg={pkg} />
        </div>
      ),
    },
  ].filter((entry) => entry !== false)

  return (
    <Page
      title={pkg.name}
      context={
        <>
          Package
          <PackageBadges pkg={pkg} />
          <ReportBadge overall={pkg.report_overall} />
          <ToolAnnotationBar id={pkg.id} />
        </>
      }
      description={pkg.description}
      actions={pkg.can_manage && <PackageActions pkg={pkg} />}
    >
      {pkg.error && <Notice tone="bad">{pkg.error}</Notice>}
      {tab !== 'settings' && <MissingSecretsNotice pkg={pkg} />}
      <AppNotice pkg={pkg} />
      <PinnedVersionNotice pkg={pkg} reference={reference} />
      <Tabs
        label="Package"
        tabs={tabs}
        value={tab}
        onChange={(id) => navigate({ to: '.', search: { tab: id }, replace: true, resetScroll: false })}
      />
    </Page>
  )
}
