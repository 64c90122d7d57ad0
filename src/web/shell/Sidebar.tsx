import { Link } from '@tanstack/react-router'
import { BookOpen, CalendarClock, HardDrive, History, Upload, Workflow } from 'lucide-react'
import { type ReactNode, type RefObject, useMemo, useRef, useState } from 'react'
import { usePackages } from '../api/packages'
import { AppLinks, isListedApp } from '../apps/AppLinks'
import { Loading } from '../ui/states'
import { useWorkflows } from '../workflows/api'
import { NAV_LINK, PackageTree } from './PackageTree'
import { SearchBox } from './SearchBox'
import { matcher, searchPackages } from './search'
import { ThemeSwitch } from './ThemeSwitch'
import { WorkflowLinks } from './WorkflowLinks'

interface SidebarProps {
  searchRef: RefObject<HTMLInputElement | null>
  onNavigate: () => void
}

export function Sidebar({ searchRef, onNavigate }: SidebarProps): ReactNode {
  const { data: packages, error } = usePackages()
  const [query, setQuery] = useState('')
  const found = useMemo(() => packages && searchPackages(packages, query), [packages, query])
  const matches = matcher(query)
  const workflows = (useWorkflows().data ?? []).filter(
    (one) => !one.is_archived && matches(one.name, one.slug),
  )
  const tree = useRef<HTMLDivElement>(null)

  const findFirst = (): HTMLElement | null | undefined =>
    tree.current?.querySelector<HTMLElement>('a[data-function]') ?? tree.current?.querySelector('a')

  return (
    <nav aria-label="Tools" className="flex min-h-0 flex-1 flex-col">
      <div className="mx-3 mb-2 max-md:mt-3">
        <SearchBox
          ref={searchRef}
          label="Search tools"
          query={query}
          onChange={setQuery}
          findFirst={findFirst}
        />
      </div>
      <div ref={tree} className="relative min-h-0 flex-1 overflow-y-auto px-3 py-1">
        {found ? (
          <PackageTree
            packages={found.filter((pkg) => !isListedApp(pkg))}
            query={query}
            onNavigate={onNavigate}
          />
        ) : (
          !error && <Loading />
        )}
        {found?.length === 0 && workflows.length === 0 && (
          <p className="px-2 py-3 text-muted">{query ? `No tool matches “${query}”.` : 'No packages yet.'}</p>
        )}
        <AppLinks key={`apps ${query === ''}`} packages={found ?? []} onNavigate={onNavigate} />
        <WorkflowLinks key={String(query === '')} workflows={workflows} onNavigate={onNavigate} />
      </div>
      {error && (
        <p role="alert" className="border-t bg-bad/10 px-4 py-2 text-xs text-bad">
          {error.message}
        </p>
      )}
      <div className="flex flex-col gap-0.5 border-t p-3">
        <Link to="/workflows" activeOptions={{ exact: true }} onClick={onNavigate} className={NAV_LINK}>
          <Workflow size={15} /> Workflows
        </Link>
        <Link to="/schedules" onClick={onNavigate} className={NAV_LINK}>
          <CalendarClock size={15} /> Schedules
        </Link>
        <Link to="/jobs" onClick={onNavigate} className={NAV_LINK}>
          <History size={15} /> Jobs
        </Link>
        <Link to="/storage" onClick={onNavigate} className={NAV_LINK}>
          <HardDrive size={15} /> Storage
        </Link>
        <Link to="/deploy" onClick={onNavigate} className={NAV_LINK}>
          <Upload size={15} /> Deploy
        </Link>
        <div className="flex items-center justify-between gap-2">
          <a href="/api/docs" className={`${NAV_LINK} flex-1`}>
            <BookOpen size={15} /> API
          </a>
          <ThemeSwitch />
        </div>
      </div>
    </nav>
  )
}
