import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { bunArguments } from '../../bin/bun-arguments.js'
import type { JobList, JobResult, JobView } from '../../src/api/schemas/jobs'
import { DEFAULT_LIMITS } from '../../src/model/limits'
import { packFolder } from '../../src/sources/pack'
import { checkedCall, PACKAGE_FOLDER } from './bolt'
import { postJson, request } from './http'
import type { Call } from './load'
import { type Server, startServer } from './server'

export const LAUNCHER = join(import.meta.dir, '../../bin/toolcrib.js')

export function temporaryHome(): Disposable & { path: string } {
  const path = mkdtempSync(join(tmpdir(), 'toolcrib-bench-'))
  return { path, [Symbol.dispose]: (): void => rmSync(path, { recursive: true, force: true }) }
}

/** With none of the caller's settings. */
export function environmentFor(home: string, settings: Record<string, string> = {}): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('TOOLCRIB_'))
  return { ...Object.fromEntries(inherited), ...settings, TOOLCRIB_HOME: home }
}

/** `toolcrib serve` as a user starts it. */
export function startToolcrib(home: string, settings: Record<string, string> = {}): Promise<Server> {
  return startServer(['node', LAUNCHER, 'serve', '--port', '0'], environmentFor(home, settings))
}

/** Bun itself, as the launcher starts it, for when the process is to be measured. An older Node would stay its parent. */
export const BARE_COMMAND = [process.execPath, '--no-orphans', ...bunArguments(tmpdir())]

/** An empty server, whose `pid` is the process that does the work. */
export function startBareToolcrib(home: string, settings: Record<string, string>): Promise<Server> {
  return startServer(
    [...BARE_COMMAND, 'serve', '--port', '0', '--no-examples'],
    environmentFor(home, settings),
  )
}

/** Deploys the package, and waits for the dashboard's build, which would otherwise disturb the figures. */
export async function prepareToolcrib({ url }: Server, folder = PACKAGE_FOLDER): Promise<void> {
  const body = new FormData()
  body.set('file', await packFolder(folder, DEFAULT_LIMITS), 'package.zip')
  await request(`${url}/api/packages/from-zip`, { method: 'POST', body })
  await request(url)
}

export function toolcribCall({ url }: Server, name: string, packageName = 'bench-bolt'): Call {
  const execute = `${url}/api/packages/${packageName}/functions/${name}/execute?wait=30`
  return checkedCall(async (payload) => {
    const job = await postJson<JobResult>(execute, { payload })
    return job.status === 'completed' ? job.result?.stress : job
  })
}

/** What the server's own records say about the jobs that were measured. */
export async function describeJobs({ url }: Server): Promise<string> {
  const { jobs, total }: JobList = JSON.parse(await request(`${url}/api/jobs?limit=1`))
  const job: JobView = JSON.parse(await request(`${url}/api/jobs/${jobs[0]?.id}`))
  const sandbox = job.sandboxed ? 'in the sandbox' : 'WITHOUT A SANDBOX, so the figures flatter it'
  return `Toolcrib holds the records of ${total} jobs. They ran on ${job.interpreter}, ${sandbox}.`
}
