import type { Route } from '../route'
import { accountRoutes } from './accounts'
import { appPartRoutes } from './app-parts'
import { appRoutes } from './apps'
import { authoringRoutes } from './authoring'
import { calculationRoutes } from './calculations'
import { dataRoutes } from './data'
import { deployRoutes } from './deploy'
import { documentationRoutes } from './documentation'
import { executeRoutes } from './execute'
import { exportRoutes } from './exports'
import { historyRoutes } from './history'
import { imageRoutes } from './images'
import { importRoutes } from './imports'
import { jobRoutes } from './jobs'
import { libraryRoutes } from './library'
import { mcpRoutes } from './mcp'
import { organizationRoutes } from './organizations'
import { packageRoutes } from './packages'
import { scheduleRoutes } from './schedules'
import { secretRoutes } from './secrets'
import { seekRoutes } from './seeks'
import { shareRoutes } from './share'
import { signInRoutes } from './sign-in'
import { statusRoutes } from './status'
import { storageRoutes } from './storage'
import { suggestionRoutes } from './suggestions'
import { sweepResultRoutes } from './sweep-results'
import { sweepRoutes } from './sweeps'
import { systemRoutes } from './system'
import { typeRoutes } from './types'
import { validateRoutes } from './validate'
import { workflowFileRoutes } from './workflow-files'
import { workflowRunPartRoutes } from './workflow-run-parts'
import { workflowRunRoutes } from './workflow-runs'
import { workflowRoutes } from './workflows'

/** Every route, under the heading that the documentation gives it. */
export const ROUTES: Record<string, Route[]> = {
  Deploying: [...deployRoutes, ...validateRoutes, ...shareRoutes, ...authoringRoutes],
  Importing: importRoutes,
  Packages: [...packageRoutes, ...secretRoutes, ...dataRoutes, ...imageRoutes],
  Jobs: [...executeRoutes, ...suggestionRoutes, ...jobRoutes],
  Workflows: [...workflowRoutes, ...workflowFileRoutes],
  'Workflow runs': [...workflowRunRoutes, ...workflowRunPartRoutes],
  Sweeps: [...sweepRoutes, ...sweepResultRoutes, ...seekRoutes],
  Apps: [...appRoutes, ...appPartRoutes].map((route) => ({ ...route, plainErrors: true })),
  Schedules: scheduleRoutes,
  'Notes and replays': calculationRoutes,
  Library: [...historyRoutes, ...libraryRoutes],
  Exports: exportRoutes,
  Storage: storageRoutes,
  MCP: mcpRoutes,
  Types: typeRoutes,
  Server: [...systemRoutes, ...statusRoutes, ...documentationRoutes(() => ROUTES)],
  Accounts: [...signInRoutes, ...accountRoutes],
  Organisations: organizationRoutes,
}
