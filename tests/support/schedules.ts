import { createApi } from '../../src/api/app'
import type { FiringList, ScheduleView } from '../../src/api/schemas/schedules'
import { ApiClient, apiPath } from '../../src/client/api-client'
import { openEngine } from '../../src/engine/engine'
import { Schedules } from '../../src/engine/schedules/schedules'
import { readSettings } from '../../src/engine/settings'
import { eventually } from './eventually'

/** The real engine and API in this process, with a clock that the test sets. Nothing fires but by `tickAt`. */
export async function openWithClock(home: string, variables: Record<string, string> = {}) {
  const faults: string[] = []
  const opened = await openEngine(readSettings({ TOOLCRIB_HOME: home, ...variables }), 'command', (text) =>
    faults.push(text),
  )
  let now = 0
  const schedules = new Schedules({ ...opened, clock: () => now })
  const app = createApi({ ...opened, schedules })
  const setClock = (time: string) => {
    now = Date.parse(time)
  }
  return {
    api: new ApiClient(async (path, init) => app.request(path, init)),
    scheduler: schedules.scheduler,
    store: opened.store,
    faults,
    setClock,
    tickAt(time: string) {
      setClock(time)
      return schedules.scheduler.tick()
    },
    close: () => schedules.scheduler.close().then(opened.close),
  }
}

export const getSchedule = (api: ApiClient, name: string) =>
  api.get<ScheduleView>(apiPath`/schedules/${name}`)

/** Oldest first. */
export async function historyOf(api: ApiClient, name: string) {
  return (await api.get<FiringList>(apiPath`/schedules/${name}/history`)).firings.reverse()
}

/** Once nothing of it is running. */
export function settledHistory(api: ApiClient, name: string) {
  return eventually(async () => {
    const firings = await historyOf(api, name)
    return firings.every(({ status }) => status !== 'running') && firings
  })
}

export const cronFile = (schedule: unknown, body = '') =>
  `export const schedule = ${JSON.stringify(schedule)}\nexport default async function () {\n${body}\n}\n`

/** A job's body that notes its process id in DATA_DIR, and runs until it is ended. */
export const LINGER = `
require('node:fs').appendFileSync(process.env.DATA_DIR + '/pids', process.pid + '\\n')
await Bun.sleep(600_000)`
