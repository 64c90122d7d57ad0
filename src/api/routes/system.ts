import { z } from 'zod'
import { version } from '../../../package.json'
import { route } from '../route'
import { aboutSchema, displaySettingsSchema, doctorSchema } from '../schemas/system'

export const systemRoutes = [
  route({
    method: 'get',
    path: '',
    summary: 'Name and version',
    reply: aboutSchema,
    handle: () => ({ message: 'Toolcrib API', status: 'running', version }),
  }),
  route({
    method: 'get',
    path: '/health',
    summary: 'Whether the server answers',
    reply: z.object({ status: z.string() }),
    handle: () => ({ status: 'healthy' }),
  }),
  route({
    method: 'get',
    path: '/display-settings',
    summary: 'What the dashboard needs to know of the settings',
    reply: displaySettingsSchema,
    handle: ({ engine: { settings } }) => ({
      map_tiles: settings.map.tiles,
      map_attribution: settings.map.attribution,
    }),
  }),
  route({
    method: 'get',
    path: '/doctor',
    summary: 'What this machine has, and what to install',
    reply: doctorSchema,
    handle: async ({ engine }) => ({ version, home: engine.settings.home, report: await engine.diagnose() }),
  }),
]
