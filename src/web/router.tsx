import { createRootRoute, createRoute, createRouter, lazyRouteComponent } from '@tanstack/react-router'
import { JOB_STATUSES, type JobStatus } from '../model/job'
import { NotFoundPage } from './pages/NotFoundPage'
import { Shell } from './shell/Shell'
import { ErrorState, Loading } from './ui/states'

type Search = Record<string, unknown>

const text = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined)

const root = createRootRoute({ component: Shell, notFoundComponent: NotFoundPage })
const getParentRoute = (): typeof root => root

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
    path: '/jobs',
    validateSearch: (search: Search): { status?: JobStatus; package?: string } => ({
      status: JOB_STATUSES.find((status) => status === search.status),
      package: text(search.package),
    }),
    component: lazyRouteComponent(() => import('./pages/JobsPage'), 'JobsPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/jobs/$id',
    remountDeps: ({ params }) => params,
    component: lazyRouteComponent(() => import('./pages/JobPage'), 'JobPage'),
  }),
  createRoute({
    getParentRoute,
    path: '/deploy',
    component: lazyRouteComponent(() => import('./pages/DeployPage'), 'DeployPage'),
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
}
