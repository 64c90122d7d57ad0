import { useQuery } from '@tanstack/react-query'
import { Layers } from 'lucide-react'
import type { ReactNode } from 'react'
import type { App, AppVersion } from '../../api/schemas/apps'
import { apiPath } from '../../client/api-client'
import { useManages } from '../access/permissions'
import { api } from '../api/client'
import { REFRESH_MS } from '../api/packages'
import { Badge } from '../ui/Badge'
import { Button } from '../ui/Button'
import { Pager, pageOf, usePaging } from '../ui/Pager'
import { Panel } from '../ui/Panel'
import { Empty, ErrorState, Loaded } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { useAppChange } from './api'

export function AppVersionsPanel({ app }: { app: App }): ReactNode {
  const query = useQuery({
    queryKey: ['apps', app.name, 'versions'],
    queryFn: ({ signal }) => api.get<AppVersion[]>(apiPath`/apps/${app.name}/versions`, { signal }),
    refetchInterval: REFRESH_MS,
  })
  const paging = usePaging(query.data?.length ?? 0, 20)
  const activate = useAppChange((version: string) =>
    api.post(apiPath`/apps/${app.name}/rollback`, { body: { version } }),
  )
  const manages = useManages(app.package_id)
  const active = query.data?.find(({ is_active }) => is_active)

  function row({ version, version_id, created, origin, is_active, is_yanked }: AppVersion): ReactNode {
    const verb = active && created < active.created ? 'Roll back to' : 'Switch to'
    return (
      <li key={version_id} className="flex min-h-12 flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2">
        <span className="font-medium">Version {version}</span>
        {is_active && <Badge tone="good">Active</Badge>}
        {is_yanked && <Badge tone="warn">Yanked</Badge>}
        <span className="flex-1 text-xs text-muted">
          <Timestamp at={new Date(created).toISOString()} /> · {origin}
        </span>
        {manages && !is_active && !app.live_folder && (
          <Button
            small
            busy={activate.isPending && activate.variables === version}
            disabled={activate.isPending}
            onClick={() => activate.mutate(version)}
          >
            {verb} {version}
          </Button>
        )}
      </li>
    )
  }

  const hint = app.live_folder
    ? 'The app is served from its folder, so no version can take its place.'
    : 'A rollback holds until the next deploy, and leaves the data as it is.'
  return (
    <Panel title="Versions" aside={<span className="text-xs text-muted">{hint}</span>}>
      {activate.error && <ErrorState error={activate.error} />}
      <Loaded query={query}>
        {(versions) => (
          <>
            {versions.length === 0 && <Empty icon={Layers} title="No deployed versions" />}
            <ul className="divide-y">{pageOf(versions, paging).map(([version]) => row(version))}</ul>
          </>
        )}
      </Loaded>
      <div className="border-t px-4 py-1.5 empty:hidden">
        <Pager paging={paging} noun="versions" />
      </div>
    </Panel>
  )
}
