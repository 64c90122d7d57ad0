import { afterAll, beforeAll, describe } from 'bun:test'
import { temporaryFolder } from '../../tests/support/folders'
import { startPostgres, type TestPostgres } from '../../tests/support/postgres'
import { endingWith, type Job } from './job-record'
import { newId, now } from './schema'
import { openStore, type Store } from './store'
import type { Sweep } from './sweeps/sweep-record'

/** NUL, both halves of a surrogate pair alone, what stands for NUL in PostgreSQL, and SQL's own signs. */
export const AWKWARD = "a\0b\ud800c\udc00\uffff0\uffff%_\\'é😀"
/** The same for a column that is not JSON, where half a pair has no spelling. */
export const AWKWARD_PLAIN = AWKWARD.toWellFormed()
export const PAGE = { limit: 100, offset: 0 }

export interface Stores {
  store: Store
  /** Another process on the same database. */
  other: Store
  open(): Promise<Store>
  isPostgres: boolean
}

/** Declares the same tests for both databases. They share one of each, so each test makes its own package. */
export function onBothDatabases(declare: (stores: Stores) => void): void {
  describe.each(['SQLite', 'PostgreSQL'])('on %s', (name) => {
    const stores = { isPostgres: name === 'PostgreSQL' } as Stores
    let postgres: TestPostgres
    beforeAll(async () => {
      postgres = stores.isPostgres ? await startPostgres() : undefined
      const options = { home: temporaryFolder(), databaseUrl: await postgres?.freshDatabase() }
      stores.open = () => openStore({ ...options, concurrency: 1, role: 'command' })
      // At once, as two servers may start on a new database.
      ;[stores.store, stores.other] = stores.isPostgres
        ? await Promise.all([stores.open(), stores.open()])
        : [await stores.open(), await stores.open()]
    })
    afterAll(async () => {
      await Promise.all([stores.store?.close(), stores.other?.close()])
      await postgres?.close()
    })
    declare(stores)
  })
}

export const newPackage = async (store: Store, name = newId()) =>
  (await store.packages.ensure('local', name)).id

export async function addVersion(store: Store, name: string, more: object = {}) {
  const { id } = await store.versions.add({
    owner: 'local',
    checksum: newId(),
    format: 'mecapy',
    origin: 'test',
    definition: { name, description: AWKWARD, visibility: 'private', functions: [{ name: 'f' }] } as never,
    report: { overall: 'pass', checks: [] },
    isQualified: true,
    isDraft: false,
    label: (releases) => String(releases.length + 1),
    ...more,
  })
  return store.versions.get(id)
}

export function jobOf(packageId: string, more: Partial<Job> = {}): Job {
  return {
    ...endingWith('failed', null),
    id: newId(),
    packageId,
    versionId: newId(),
    functionName: 'f',
    owner: 'local',
    place: null,
    replayOf: undefined,
    status: 'pending',
    attempts: 0,
    givenInputs: more.inputs ?? {},
    inputs: {},
    inputFiles: null,
    createdAt: now(),
    startedAt: null,
    completedAt: null,
    ...more,
  }
}

export async function addJob(store: Store, more: Partial<Job> = {}) {
  const job = jobOf(more.packageId ?? (await newPackage(store)), more)
  await store.jobs.insert(job, 'a')
  return job
}

export async function addSweep(store: Store, more: Partial<Sweep>) {
  const sweep = {
    ...{ id: newId(), owner: 'local', status: 'running', worker: 'a', total: 1, outputs: [], setup: {} },
    ...{ packageId: null, workflowId: null, versionId: null, functionName: 'f' },
    ...{ createdAt: now(), startedAt: now(), label: { name: AWKWARD, version: null, source: AWKWARD } },
    ...more,
  } as Sweep
  await store.sweeps.insert(sweep)
  return sweep
}

export const failure = (error: string) => endingWith('failed', { error, type: 'Test', traceback: null })

export const addWorkflow = (store: Store, slug = newId()) =>
  store.workflows.add({ owner: 'local', slug, name: AWKWARD, description: AWKWARD })

export const addWorkflowVersion = (store: Store, workflowId: string, pinnedIds: string[] = []) =>
  store.workflowVersions.add({
    workflowId,
    createdBy: 'local',
    graph: { nodes: [{ key: AWKWARD }] } as never,
    plan: {} as never,
    pinnedIds,
    sign: () => ({}) as never,
  })
