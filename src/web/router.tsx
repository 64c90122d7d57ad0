import {
  createRootRoute,
  createRoute,
  createRouter,
  lazyRouteComponent,
  notFound,
  redirect,
} from '@tanstack/react-router'
import { currentSession } from './api/session'
import { fileFilterOf, historyFilterOf, textOf as text } from './library/filters'
import { NotFoundPage } from './pages/NotFoundPage'
import { Shell } from './shell/Shell'
import type { StudySearch } from './sweeps/start/StudyLinks'
import { ErrorState, Loading } from './ui/states'
import type { RunFilter } from './workflows/api'
import { RUN_STATUSES } from './workflows/run-statuses'

type Search = Record<string, unknown>

const studySearch = (search: Search): StudySearch => ({
  package: text(search.package),
  function: text(search.function),
  workflow: text(search.workflow),
})

const root = createRootRoute({ component: Shell, notFoundComponent: NotFoundPage })
const getParentRoute = (): typeof root => root

/** For the pages that only a team's server has. */
function beforeLoad(): void {
  if (!currentSession()) throw notFound()
}

const routeTree = root.addChildren([
  createRoute({
    getParentRoute,
    path: '/',
    component: lazyRouteComponent(() => import('./pages/HomePage'), 'HomePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/packages/$pkg',
    validateSearch: (search: Search): { tab?: string } => ({ tab: text(search.tab) }),
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./pages/PackagePage'), 'PackagePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/packages/$pkg/functions/$fn',
    validateSearch: (search: Search): { job?: string } => ({ job: text(search.job) }),
    // Another tool or version starts with a new form, so that no value leaks into it.
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./pages/ToolPage'), 'ToolPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/apps/$name',
    validateSearch: (search: Search): { tab?: string } => ({ tab: text(search.tab) }),
    component: lazyRouteComponent(() => import('./apps/AppPage'), 'AppPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/jobs',
    validateSearch: historyFilterOf,
    component: lazyRouteComponent(() => import('./pages/JobsPage'), 'JobsPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/files',
    validateSearch: fileFilterOf,
    component: lazyRouteComponent(() => import('./library/FilesPage'), 'FilesPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/jobs/$id',
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./pages/JobPage'), 'JobPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/compare',
    validateSearch: (search: Search): { a?: string; b?: string } => ({
      a: text(search.a),
      b: text(search.b),
    }),
    component: lazyRouteComponent(() => import('./compare/ComparePage'), 'ComparePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/workflows',
    component: lazyRouteComponent(() => import('./workflows/list/WorkflowsPage'), 'WorkflowsPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/workflows/$slug',
    beforeLoad: ({ params }): never => {
      throw redirect({ href: `/workflows/${encodeURIComponent(params.slug)}/edit`, replace: true })
    },
  }),
  createRoute({
    getParentRoute,
    path: '/workflows/$slug/edit',
    staticData: { fillsWindow: true },
    // Nothing of one workflow's editor may outlive a move to another, or it could be saved there.
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./workflows/editor/EditorPage'), 'EditorPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/workflows/$slug/runs/new',
    validateSearch: (search: Search): { from?: string } => ({ from: text(search.from) }),
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./workflows/runs/RunFormPage'), 'RunFormPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/workflow-runs',
    validateSearch: (search: Search): RunFilter => ({
      workflow: text(search.workflow),
      status: RUN_STATUSES.find((status) => status === search.status),
    }),
    component: lazyRouteComponent(() => import('./workflows/runs/RunsPage'), 'RunsPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/workflow-runs/$id',
    validateSearch: (search: Search): { node?: string } => ({ node: text(search.node) }),
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./workflows/runs/RunPage'), 'RunPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/schedules',
    component: lazyRouteComponent(() => import('./schedules/SchedulesPage'), 'SchedulesPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/schedules/new',
    validateSearch: (search: Search): { target?: string } => ({ target: text(search.target) }),
    component: lazyRouteComponent(() => import('./schedules/NewSchedulePage'), 'NewSchedulePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/schedules/$id',
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./schedules/SchedulePage'), 'SchedulePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/storage',
    component: lazyRouteComponent(() => import('./storage/StoragePage'), 'StoragePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/sweeps',
    component: lazyRouteComponent(() => import('./sweeps/SweepsPage'), 'SweepsPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/sweeps/new',
    validateSearch: studySearch,
    remountDeps: ({ search }) => search,
    component: lazyRouteComponent(() => import('./sweeps/start/NewSweepPage'), 'NewSweepPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/seeks/new',
    validateSearch: studySearch,
    remountDeps: ({ search }) => search,
    component: lazyRouteComponent(() => import('./sweeps/seek/NewSeekPage'), 'NewSeekPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/sweeps/$id',
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./sweeps/results/SweepPage'), 'SweepPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/deploy',
    component: lazyRouteComponent(() => import('./pages/DeployPage'), 'DeployPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/sign-in',
    beforeLoad,
    staticData: { fillsWindow: true },
    component: lazyRouteComponent(() => import('./team/SignInPage'), 'SignInPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/welcome',
    beforeLoad,
    staticData: { fillsWindow: true },
    component: lazyRouteComponent(() => import('./team/WelcomePage'), 'WelcomePage'),
  }),
  createRoute({
    getParentRoute,
    path: '/account',
    beforeLoad,
    component: lazyRouteComponent(() => import('./team/AccountPage'), 'AccountPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/organizations',
    beforeLoad,
    component: lazyRouteComponent(() => import('./team/OrganizationsPage'), 'OrganizationsPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/organizations/$slug',
    beforeLoad,
    component: lazyRouteComponent(() => import('./team/OrganizationPage'), 'OrganizationPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/users',
    beforeLoad,
    component: lazyRouteComponent(() => import('./team/UsersPage'), 'UsersPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/audit',
    beforeLoad,
    component: lazyRouteComponent(() => import('./team/AuditPage'), 'AuditPage'),
  }),
])

export const router = createRouter({
  routeTree,
  defaultPreload: 'intent',
  defaultPendingComponent: Loading,
  defaultErrorComponent: ({ error }) => <ErrorState error={error} onRetry={() => location.reload()} />,
  pathParamsAllowedCharacters: ['@'],
  // The default reads each value as JSON, which would turn a name such as 1e3 into a number.
  parseSearch: (query) => Object.fromEntries(new URLSearchParams(query)),
  stringifySearch: (search) => {
    const query = new URLSearchParams(Object.entries(search).filter(([, value]) => value !== undefined))
    return query.size > 0 ? `?${query}` : ''
  },
})

declare module '@tanstack/react-router' {
  interface Register {
    router: typeof router
  }
  interface StaticDataRouteOption {
    /** The page is drawn without the sidebar. */
    fillsWindow?: boolean
  }
}
