import type { Route } from '../route'
import { deployRoutes } from './deploy'
import { documentationRoutes } from './documentation'
import { executeRoutes } from './execute'
import { imageRoutes } from './images'
import { jobRoutes } from './jobs'
import { packageRoutes } from './packages'
import { secretRoutes } from './secrets'
import { shareRoutes } from './share'
import { suggestionRoutes } from './suggestions'
import { systemRoutes } from './system'
import { typeRoutes } from './types'
import { validateRoutes } from './validate'

/** Every route, under the heading that the documentation gives it. */
export const ROUTES: Record<string, Route[]> = {
  Deploying: [...deployRoutes, ...validateRoutes, ...shareRoutes],
  Packages: [...packageRoutes, ...secretRoutes, ...imageRoutes],
  Jobs: [...executeRoutes, ...suggestionRoutes, ...jobRoutes],
  Types: typeRoutes,
  Server: [...systemRoutes, ...documentationRoutes(() => ROUTES)],
}
