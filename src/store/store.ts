import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf, Refusal } from '../model/refusal'
import { AppStore } from './apps'
import type { BlobStore } from './blobs'
import { ChildJobStore } from './child-jobs'
import { type Files, openFiles } from './files/open-files'
import { JobCacheStore } from './job-cache'
import { JobOutputStore } from './job-output'
import { JobStore } from './jobs'
import { DATABASE_FILE, finishSwap } from './keeping/swap-home'
import { MarkStore } from './marks'
import { migrate } from './migrate'
import { PackageTextStore } from './package-texts'
import { PackageStore } from './packages'
import type { Peers } from './peers'
import { Presence } from './presence'
import type { JobQueue, WorkOptions } from './queue'
import { RESERVE_BYTES, RESERVE_FILE, Reserve } from './reserve'
import { FiringStore } from './schedules/firings'
import { ScheduleStore } from './schedules/schedules'
import type { Database } from './schema'
import { SecretKeys } from './secret-keys'
import { shareWork } from './share-work'
import { openSqlite } from './sqlite'
import type { StorageSettings } from './storage-settings'
import { SweepStore } from './sweeps/sweeps'
import { UploadStore } from './uploads'
import { VersionStore } from './versions'
import { RunStore } from './workflows/runs'
import { WorkflowVersionStore } from './workflows/versions'
import { WorkflowStore } from './workflows/workflows'

export interface Store {
  database: Database
  blobs: BlobStore
  /** Apart from the other blobs, so that pruning an image can never take a job's file. */
  images: BlobStore
  queue: JobQueue
  presence: Presence
  peers: Peers
  reserve: Reserve
  /** Used only on PostgreSQL. */
  texts: PackageTextStore
  marks: MarkStore
  packages: PackageStore
  versions: VersionStore
  uploads: UploadStore
  jobs: JobStore
  jobOutput: JobOutputStore
  jobCache: JobCacheStore
  childJobs: ChildJobStore
  workflows: WorkflowStore
  workflowVersions: WorkflowVersionStore
  runs: RunStore
  sweeps: SweepStore
  apps: AppStore
  schedules: ScheduleStore
  firings: FiringStore
  close(): Promise<void>
}

type StoreOptions = Partial<StorageSettings> & WorkOptions

/** Makes the home if it is new. Only its owner may look inside. */
export function ensureHome(home: string): void {
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 })
  } catch (cause) {
    throw unusableHome(home, cause)
  }
}

/** The one place that chooses the database, the file store and the queue. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const { home, databaseUrl, secretKeys = [] } = options
  ensureHome(home)
  const reserve = new Reserve(join(home, RESERVE_FILE), databaseUrl ? 0 : RESERVE_BYTES)
  const database = await (databaseUrl
    ? openSharedDatabase(databaseUrl)
    : reserve.spendOn(() => openHomeDatabase(home)))
  const presence = await reserve.spendOn(async () => new Presence(join(home, 'run')))
  const jobs = new JobStore(database)
  const texts = new PackageTextStore(database, new SecretKeys(secretKeys))
  // A process that has the wrong key or file store is refused before it is given any work.
  async function enter(): Promise<Files & Pick<Store, 'queue' | 'peers'>> {
    const files = await openFiles(database, options, presence.scratch)
    if (databaseUrl) await texts.checkKey(secretKeys.length > 0)
    return { ...files, ...(await shareWork({ database, jobs, presence, reserve }, options)) }
  }
  const { blobs, images, settled, queue, peers } = await enter().catch(async (error) => {
    await database.destroy()
    presence.close()
    throw error
  })
  return {
    database,
    blobs,
    images,
    texts,
    queue,
    peers,
    presence,
    reserve,
    marks: new MarkStore(database),
    packages: new PackageStore(database),
    versions: new VersionStore(database, peers),
    uploads: new UploadStore(database),
    jobs,
    jobOutput: new JobOutputStore(database),
    jobCache: new JobCacheStore(database),
    childJobs: new ChildJobStore(database),
    workflows: new WorkflowStore(database),
    workflowVersions: new WorkflowVersionStore(database),
    runs: new RunStore(database),
    sweeps: new SweepStore(database),
    apps: new AppStore(database),
    schedules: new ScheduleStore(database),
    firings: new FiringStore(database),
    async close() {
      await settled()
      await peers.close()
      await database.destroy()
      presence.close()
    },
  }
}

async function openSharedDatabase(url: string): Promise<Database> {
  const { connectPostgres } = await import('./postgres/connect')
  return connectPostgres(url, migrate)
}

async function openHomeDatabase(home: string): Promise<Database> {
  try {
    finishSwap(home)
    const database = openSqlite(join(home, DATABASE_FILE))
    await migrate(database)
    return database
  } catch (cause) {
    throw cause instanceof Refusal ? cause : unusableHome(home, cause)
  }
}

function unusableHome(home: string, cause: unknown): Refusal {
  const message = `The home ${home} cannot be used: ${messageOf(cause)}. Mend it, or point TOOLCRIB_HOME at another folder.`
  return new Refusal('invalid', message, { cause })
}
