import { Link } from '@tanstack/react-router'
import { BookOpen } from 'lucide-react'
import { type ReactNode, type RefObject, useRef, useState } from 'react'
import { useSession } from '../api/session'
import { Loading } from '../ui/states'
import { AccountLink } from './AccountLink'
import { DestinationIcon } from './DestinationLinks'
import { MAIN_PAGES, offeredTo } from './destinations'
import { Archived, NAV_LINK } from './PackageTree'
import { SearchBox } from './SearchBox'
import { matcher, searchPackages } from './search'
import { ThemeSwitch } from './ThemeSwitch'
import { ByCategory, ToolGroups } from './ToolGroups'
import { type Tools, useTools } from './use-tools'

interface SidebarProps {
  searchRef: RefObject<HTMLInputElement | null>
  onNavigate: () => void
}

export function Sidebar({ searchRef, onNavigate }: SidebarProps): ReactNode {
  const tools = useTools()
  const session = useSession()
  const { packages, workflows, error } = tools
  const [query, setQuery] = useState('')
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
        {!packages ? (
          !error && <Loading />
        ) : query ? (
          <Matches tools={tools} query={query} onNavigate={onNavigate} />
        ) : packages.length + workflows.length === 0 ? (
          <p className="px-2 py-3 text-muted">
            {session?.user === null ? 'Nothing is public.' : 'No packages yet.'}
          </p>
        ) : (
          <ToolGroups tools={tools} onNavigate={onNavigate} />
        )}
      </div>
      {error && (
        <p role="alert" className="border-t bg-bad/10 px-4 py-2 text-xs text-bad">
          {error.message}
        </p>
      )}
      <div className="grid grid-cols-2 gap-0.5 border-t p-3">
        {offeredTo(session, MAIN_PAGES).map(({ title, icon, link }) => (
          <Link
            key={title}
            {...link}
            activeOptions={{ exact: true, includeSearch: false }}
            onClick={onNavigate}
            className={NAV_LINK}
          >
            <DestinationIcon icon={icon} /> {title}
          </Link>
        ))}
        <a href="/api/docs" className={NAV_LINK}>
          <DestinationIcon icon={BookOpen} /> API
        </a>
        {session && <AccountLink user={session.user} onNavigate={onNavigate} />}
        <div className="col-span-2 mt-1 px-1">
          <ThemeSwitch />
        </div>
      </div>
    </nav>
  )
}

/** Each match once, by category, with every section open. */
function Matches({
  tools,
  query,
  onNavigate,
}: {
  tools: Tools
  query: string
  onNavigate: () => void
}): ReactNode {
  const matches = matcher(query)
  const packages = searchPackages(tools.packages ?? [], query)
  const workflows = tools.workflows.filter(({ title, also }) => matches(title, also))
  if (packages.length + workflows.length === 0)
    return <p className="px-2 py-3 text-muted">No tool matches “{query}”.</p>
  return (
    <>
      <ByCategory
        packages={packages.filter((pkg) => !pkg.is_archived)}
        workflows={workflows}
        onNavigate={onNavigate}
      />
      <Archived packages={packages} open onNavigate={onNavigate} />
    </>
  )
}
