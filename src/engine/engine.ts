import { join } from 'node:path'
import { messageOf } from '../model/refusal'
import { type Report, toReport } from '../model/report'
import { Runtimes } from '../runtimes/runtimes'
import type { Job } from '../store/job-record'
import type { Role } from '../store/peers'
import { openStore, type Store } from '../store/store'
import { Access } from './access/access'
import { Accounts } from './accounts/accounts'
import { Apps } from './apps/apps'
import type { EngineContext, Observer } from './context'
import { sparingly } from './faults'
import { Jobs } from './jobs/jobs'
import { diagnoseCluster } from './jobs/kinds'
import { diagnoseStorage } from './keeping/diagnose-storage'
import { keepHistoriesShort } from './keeping/retention'
import { Library } from './library/library'
import { CodeCache } from './packages/code-cache'
import { Deployer } from './packages/deployer'
import { followDroppedCode } from './packages/drop-code'
import { LiveFolders } from './packages/live-folders'
import { PackageWatchers } from './packages/package-watchers'
import { Registry } from './packages/registry'
import { PackageStates } from './packages/states'
import { Schedules } from './schedules/schedules'
import type { Settings } from './settings'
import { Sweeps } from './sweeps/sweeps'
import { Runs } from './workflows/runs'
import { Workflows } from './workflows/workflows'

export interface Engine extends EngineContext {
  accounts: Accounts
  registry: Registry
  deployer: Deployer
  live: LiveFolders
  jobs: Jobs
  workflows: Workflows
  runs: Runs
  sweeps: Sweeps
  library: Library
  apps: Apps
  schedules: Schedules
  whileClosed: WhileClosed
  diagnose(): Promise<Report>
  close(): Promise<void>
}

/** Closes the engine, does the work, and opens a new one on the same home. */
export type WhileClosed = (work: () => void) => Promise<void>

export async function openEngine(
  settings: Settings,
  role: Role,
  onNotice: (text: string) => void,
  whileClosed: WhileClosed = () => Promise.reject(new Error('Nothing would open this engine again.')),
  /** May refuse the store, before any waiting job has begun. */
  vet?: (store: Store) => Promise<void>,
  observer?: Observer,
): Promise<Engine> {
  const store = await openStore({ ...settings, role })
  await vet?.(store).catch((error) => store.close().then(() => Promise.reject(error)))
  const { scratch } = store.presence
  const runtimes = new Runtimes({ ...settings, images: store.images, scratch })
  const code = new CodeCache(join(settings.home, 'code'), scratch, store.blobs)
  const states = new PackageStates(settings.home, store)
  const onFault = sparingly((error) => {
    if (!observer?.fault(error)) onNotice(`Toolcrib met a fault: ${messageOf(error)}`)
  })
  const onJobEnded = (job: Job): void => {
    if (!observer?.isWatching) return
    const version = store.versions.get(job.versionId).catch(() => undefined)
    version.then((found) => observer.jobEnded(job, found)).catch(onFault)
  }
  const watchers = new PackageWatchers()
  const access: Access = new Access(settings, store, (name) => accounts.callerOf(name))
  const context: EngineContext = {
    settings,
    store,
    access,
    runtimes,
    code,
    states,
    watchers,
    onFault,
    onJobEnded,
  }
  const accounts = new Accounts(context)
  const deployer = new Deployer(context)
  const live = new LiveFolders(context, deployer, onNotice)
  const jobs = new Jobs(context)
  const registry = new Registry(context, live)
  const workflows = new Workflows({ ...context, jobs, registry })
  const runs = new Runs({ ...context, jobs, registry })
  const apps = new Apps(context, live)
  const schedules = new Schedules({ ...context, jobs, registry, workflows, runs, apps, clock: Date.now })
  const sweeps = new Sweeps({ ...context, jobs, registry, runs, workflows })
  const library = new Library({ ...context, registry, workflows })
  watchers.share(context)
  followDroppedCode(context)
  // A worker starts its jobs once it has found that it can run what it was asked to.
  if (role !== 'worker') await jobs.start()
  await runs.start(role === 'server')
  await sweeps.start(role === 'server')
  if (role === 'server') library.start()
  const stopTrimming = role === 'server' ? keepHistoriesShort({ ...context, live }) : null
  return {
    ...context,
    accounts,
    registry,
    deployer,
    live,
    jobs,
    workflows,
    runs,
    sweeps,
    library,
    apps,
    schedules,
    whileClosed,
    async diagnose() {
      const home = { name: 'home', status: 'pass', message: settings.home, details: null } as const
      const git = Bun.which('git', { PATH: process.env.PATH })
      const message = git ?? 'git is not installed. It is needed only to deploy from a git URL.'
      const gitCheck = { name: 'git', status: git ? 'pass' : 'warn', message, details: null } as const
      return toReport([
        home,
        ...(await diagnoseStorage(context)),
        ...(await runtimes.diagnose()),
        gitCheck,
        ...(await diagnoseCluster(context)),
      ])
    },
    async close() {
      const how = role === 'command' ? 'cancel' : 'interrupt'
      await jobs.drain(how, onNotice)
      await stopTrimming?.()
      await schedules.scheduler.close()
      await library.close()
      live.close()
      await apps.close()
      await accounts.appTokens.close()
      await sweeps.stop(how)
      await runs.stop(how)
      await jobs.stop(how)
      await runtimes.close()
      await store.close()
    },
  }
}
