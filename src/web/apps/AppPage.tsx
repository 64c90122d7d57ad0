import { Link, useNavigate, useParams, useSearch } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { App } from '../../api/schemas/apps'
import { useManages } from '../access/permissions'
import { useReference } from '../access/use-reference'
import { CronPanel } from '../schedules/CronPanel'
import { PackageIcon } from '../shell/PackageIcon'
import { Facts } from '../ui/Facts'
import { Notice } from '../ui/Notice'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'
import { LoadedPage, Loading } from '../ui/states'
import { Tabs } from '../ui/Tabs'
import { Timestamp } from '../ui/Timestamp'
import { AppActions } from './AppActions'
import { AppState } from './AppState'
import { AppVersionsPanel } from './AppVersionsPanel'
import { useApps } from './api'
import { LogsPanel } from './LogsPanel'
import { SettingsTab } from './SettingsTab'
import { labelOf, ToolFrames } from './ToolFrames'
import { ToolNotice } from './ToolNotice'

/** A tool may be named as one of the page's own tabs is. */
const tabOf = (tool: string): string => `tool-${tool}`

/** It stays mounted from one app to the next, so that tools keep their frames. All else has the app as its key. */
export function AppPage(): ReactNode {
  const { name } = useParams({ from: '/apps/$name' })
  const query = useApps()
  return (
    <LoadedPage query={query}>
      {(apps) => {
        const app = apps.find((each) => each.name === name)
        if (app) return <AppTabs app={app} apps={apps} />
        if (!query.isFetchedAfterMount) return <Loading />
        return (
          <Page title="Not found">
            <Notice tone="bad">No app is named “{name}”.</Notice>
          </Page>
        )
      }}
    </LoadedPage>
  )
}

function AppTabs({ app, apps }: { app: App; apps: App[] }): ReactNode {
  const { tab } = useSearch({ from: '/apps/$name' })
  const navigate = useNavigate()
  const show = (name: string, id: string): void =>
    void navigate({
      to: '/apps/$name',
      params: { name },
      search: { tab: id },
      replace: name === app.name,
      resetScroll: false,
    })
  const manages = useManages(app.package_id)
  const tools = apps.filter(({ tool }) => tool)
  const tabs = [
    { id: 'overview', title: 'Overview', content: <Overview app={app} /> },
    { id: 'versions', title: 'Versions', content: <AppVersionsPanel app={app} /> },
    ...(manages
      ? [
          { id: 'cron', title: 'Cron jobs', content: <CronPanel app={app.name} /> },
          { id: 'settings', title: 'Settings', content: <SettingsTab app={app} /> },
        ]
      : []),
    ...tools.map((tool) => ({
      id: tabOf(tool.name),
      title: labelOf(tool),
      content: <ToolNotice tool={tool} />,
    })),
  ]
  return (
    <Page
      title={app.name}
      context={
        <>
          <PackageIcon icon={app.icon} />
          {app.tool ? 'App tool' : 'App'}
          <AppState app={app} />
        </>
      }
      description={app.description}
      actions={<AppActions key={app.name} app={app} />}
    >
      {app.error && <Notice tone={app.state === 'running' ? 'warn' : 'bad'}>{app.error}</Notice>}
      <div>
        <Tabs key={app.name} label="App" tabs={tabs} value={tab} onChange={(id) => show(app.name, id)} />
        <ToolFrames
          apps={apps}
          app={app.name}
          tool={tools.find(({ name }) => tabOf(name) === tab)}
          onOpen={(name, tool) => show(name, tabOf(tool))}
        />
      </div>
    </Page>
  )
}

function Overview({ app }: { app: App }): ReactNode {
  const manages = useManages(app.package_id)
  const pkg = useReference(app.package_id, app.name)
  const facts = {
    Address: app.url && (
      <a href={app.url} target="_blank" rel="noreferrer" className="link">
        {app.url}
      </a>
    ),
    Version: app.live_folder ? null : app.version,
    Folder: app.live_folder,
    Started: app.started && <Timestamp at={new Date(app.started).toISOString()} brief />,
    Process: app.pid && `${app.pid}, on port ${app.port}`,
    Package: (
      <Link to="/packages/$pkg" params={{ pkg }} className="link">
        Report, download and removal
      </Link>
    ),
  }
  return (
    <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_23rem]">
      {manages && <LogsPanel name={app.name} />}
      <Panel title="Details">
        <Facts facts={facts} />
      </Panel>
    </div>
  )
}
