import { z } from 'zod'
import type { TargetReference } from '../../engine/schedules/targets'
import { resultsOf } from '../../model/access'
import { Refusal } from '../../model/refusal'
import { localTimeZone } from '../../model/schedules/timing'
import { type Route, route } from '../route'
import { count, pageSize } from '../schemas/common'
import { waitQuery } from '../schemas/jobs'
import { mineFlag } from '../schemas/library'
import {
  firingListSchema,
  firingSchema,
  type NewScheduleBody,
  newScheduleSchema,
  scheduleListSchema,
  scheduleSchema,
} from '../schemas/schedules'
import { firingView, scheduleList, scheduleView } from '../views/schedules'

const RUN_NOW = {
  method: 'post',
  description:
    'Gives the firing at once, or with `wait`: ended, or as it is when the time is up. 409 while one is running.',
  query: waitQuery,
  status: 201,
  reply: firingSchema,
} as const

function targetOf({ package: pkg, function: fn, workflow }: NewScheduleBody): TargetReference {
  if (workflow !== undefined && pkg === undefined && fn === undefined) return { workflow }
  if (workflow === undefined && pkg !== undefined && fn !== undefined) return { package: pkg, function: fn }
  throw new Refusal('invalid', 'Say what to run: give "package" and "function", or else "workflow".')
}

function pauseRoute(verb: 'pause' | 'resume', summary: string): Route {
  return route({
    method: 'post',
    path: `/schedules/{schedule}/${verb}`,
    summary,
    reply: scheduleSchema,
    async handle({ engine, params, user }) {
      const schedule = await engine.schedules.find(params.schedule, user)
      return scheduleView(engine, await engine.schedules.setPaused(schedule, verb === 'pause'), user)
    },
  })
}

export const scheduleRoutes = [
  route({
    method: 'post',
    path: '/schedules',
    summary: 'Run a function or a workflow on a cron expression',
    body: newScheduleSchema,
    status: 201,
    reply: scheduleSchema,
    async handle({ engine, body, user }) {
      const schedule = await engine.schedules.add({
        owner: user,
        name: body.name,
        target: targetOf(body),
        cron: body.cron,
        timeZone: body.time_zone ?? localTimeZone(),
        ifMissed: body.if_missed ?? 'run',
        inputs: body.inputs ?? {},
        uploads: body.file_inputs ?? {},
      })
      return scheduleView(engine, schedule, user)
    },
  }),
  route({
    method: 'get',
    path: '/schedules',
    summary: 'List the schedules of functions and workflows, by name',
    description: "An administrator also gets other users', each named `user/name`.",
    query: z.object({ mine: mineFlag }),
    reply: scheduleListSchema,
    handle: async ({ engine, query, caller, user }) =>
      scheduleList(engine, await engine.schedules.list(query.mine ? user : resultsOf(caller)), user),
  }),
  route({
    method: 'get',
    path: '/schedules/{schedule}',
    summary: 'A schedule, by its name, its id, or app:job',
    reply: scheduleSchema,
    handle: async ({ engine, params, user }) =>
      scheduleView(engine, await engine.schedules.find(params.schedule, user), user),
  }),
  route({
    method: 'delete',
    path: '/schedules/{schedule}',
    summary: 'Remove a schedule and its history; its jobs and runs stay',
    reply: z.object({ id: z.string(), name: z.string() }),
    async handle({ engine, params, user }) {
      const schedule = await engine.schedules.find(params.schedule, user)
      await engine.schedules.remove(schedule)
      return { id: schedule.id, name: schedule.name }
    },
  }),
  pauseRoute('pause', 'Stop firing a schedule'),
  pauseRoute('resume', 'Fire a schedule again, from its next time'),
  route({
    ...RUN_NOW,
    path: '/schedules/{schedule}/run',
    summary: 'Run a schedule now',
    handle: async ({ engine: { schedules }, params, query, user }) =>
      firingView(await schedules.runNow(await schedules.find(params.schedule, user), query.wait)),
  }),
  route({
    method: 'get',
    path: '/schedules/{schedule}/history',
    summary: "A schedule's firings, newest first",
    query: z.object({ limit: pageSize.default(50), offset: count.default(0) }),
    reply: firingListSchema,
    async handle({ engine, params, query, user }) {
      const { id } = await engine.schedules.find(params.schedule, user)
      const { firings, total } = await engine.store.firings.history(id, query.limit, query.offset)
      return { firings: firings.map(firingView), total }
    },
  }),
  route({
    method: 'get',
    path: '/cron',
    summary: 'List the cron jobs of all apps, or of one',
    query: z.object({ app: z.string().optional() }),
    reply: scheduleListSchema,
    handle: async ({ engine, query, caller, user }) =>
      scheduleList(engine, await engine.schedules.cronJobs(caller, query.app), user),
  }),
  route({
    ...RUN_NOW,
    path: '/run/{app}/{job}',
    summary: "Run an app's cron job now",
    handle: async ({ engine: { schedules }, params: { app, job }, query, user }) =>
      firingView(await schedules.runNow(await schedules.find(`${app}:${job}`, user), query.wait)),
  }),
]
