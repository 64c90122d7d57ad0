import type { LinkOptions } from '@tanstack/react-router'
import {
  CalendarClock,
  CircleUser,
  Files,
  Grid3x3,
  HardDrive,
  History,
  House,
  type LucideIcon,
  Upload,
  Workflow,
} from 'lucide-react'
import type { LibraryView } from '../../api/schemas/library'
import type { PackageView } from '../../api/schemas/packages'
import type { WorkflowView } from '../../api/schemas/workflows'
import { ownedTitle } from '../access/owned-title'
import type { Session } from '../api/session'
import { functionTitle } from '../ui/format'
import { isSingleTool, packageTitle } from './categories'

/** Somewhere that the switcher or the list of recent tools leads. */
export interface Destination {
  key: string
  title: string
  /** What it is, or whose. */
  detail: string
  /** More words that find it. */
  also: string
  /** Ours, or the one that a package names. */
  icon: LucideIcon | string | null
  link: LinkOptions
  /** Of its package or workflow. */
  toolId?: string
}

function page(title: string, icon: LucideIcon, link: LinkOptions, also = ''): Destination {
  return { key: title, title, detail: 'Page', also, icon, link }
}

/** Those at the foot of the sidebar. */
export const MAIN_PAGES = [
  page('History', History, { to: '/jobs' }, 'jobs results'),
  page('Files', Files, { to: '/files' }, 'artifacts outputs'),
  page('Workflows', Workflow, { to: '/workflows' }),
  page('Sweeps', Grid3x3, { to: '/sweeps' }, 'studies goal seek'),
  page('Schedules', CalendarClock, { to: '/schedules' }, 'cron'),
  page('Storage', HardDrive, { to: '/storage' }, 'disk prune backup export'),
  page('Deploy', Upload, { to: '/deploy' }, 'import upload'),
]

export const PAGES = [
  ...MAIN_PAGES,
  page('Home', House, { to: '/' }),
  page('Starred results', History, { to: '/jobs', search: { starred: 'true' } }),
  page('Workflow runs', Workflow, { to: '/workflow-runs' }),
]

const ACCOUNT_PAGES = [
  page('Account', CircleUser, { to: '/account' }, 'tokens password sign out'),
  page('Organisations', CircleUser, { to: '/organizations' }, 'members organizations'),
]

const ADMINISTRATORS_PAGES = [
  page('Users', CircleUser, { to: '/users' }, 'accounts people'),
  page('Audit log', CircleUser, { to: '/audit' }),
]

export function teamPages(session: Session | null): Destination[] {
  if (!session?.user) return []
  return session.is_admin ? [...ACCOUNT_PAGES, ...ADMINISTRATORS_PAGES] : ACCOUNT_PAGES
}

/** Leaves out the pages that would only refuse. */
export function offeredTo(session: Session | null, pages: Destination[]): Destination[] {
  if (!session || session.is_admin) return pages
  return pages.filter(({ link: { to } }) =>
    session.user ? to !== '/storage' : to === '/' || to === '/workflows',
  )
}

const keyOf = (toolId: string, functionName: string | null): string => `${toolId}/${functionName ?? ''}`

export function packageDestinations(pkg: PackageView): Destination[] {
  const { id, name, icon } = pkg
  const title = ownedTitle(packageTitle(pkg), pkg)
  const shared = { toolId: id, icon, also: [pkg.reference, pkg.category, ...pkg.tags].join(' ') }
  const whole: Destination = pkg.app
    ? { ...shared, key: id, title, detail: 'App', link: { to: '/apps/$name', params: { name } } }
    : {
        ...shared,
        key: id,
        title,
        detail: 'Package',
        link: { to: '/packages/$pkg', params: { pkg: pkg.reference } },
      }
  const functions = pkg.functions.map(
    (fn): Destination => ({
      ...shared,
      key: keyOf(id, fn.name),
      title: isSingleTool(pkg) ? title : functionTitle(fn.name),
      detail: isSingleTool(pkg) ? 'Tool' : title,
      link: { to: '/packages/$pkg/functions/$fn', params: { pkg: pkg.reference, fn: fn.name } },
    }),
  )
  return isSingleTool(pkg) && !pkg.app ? functions : [...functions, whole]
}

/** Like a tool's, a workflow's link leads to its form. One that cannot run yet opens in the editor. */
export function workflowDestination(
  { id, reference: slug, name, owner, latest_version }: WorkflowView,
  tags: string[] = [],
): Destination {
  return {
    key: keyOf(id, null),
    toolId: id,
    title: ownedTitle(name, { owner }),
    detail: 'Workflow',
    also: [slug, ...tags].join(' '),
    icon: Workflow,
    link: {
      to: latest_version === null ? '/workflows/$slug/edit' : '/workflows/$slug/runs/new',
      params: { slug },
    },
  }
}

/** Those of `all` that ran last, newest first. */
export function recentAmong(all: Destination[], recent: LibraryView['recent']): Destination[] {
  return recent.flatMap(
    ({ id, function_name }) => all.find(({ key }) => key === keyOf(id, function_name)) ?? [],
  )
}
