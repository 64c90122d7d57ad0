import { expect, test } from 'bun:test'
import { sql } from 'kysely'
import { eventually } from '../../tests/support/eventually'
import { LOCAL_CALLER } from '../model/caller'
import { listedJobs } from './job-history'
import { deleteWork } from './keeping/delete-work'
import { listExportFolders, saveExportFolder } from './keeping/export-folders'
import { findOldWork } from './keeping/old-work'
import { jobUsage } from './keeping/usage'
import { readAnnotations, resultTags, writeAnnotation } from './library/annotations'
import { searchEntries } from './library/search'
import { SearchIndex } from './library/search-index'
import { WorkspaceStore } from './library/workspaces'
import { MIGRATIONS, migrate } from './migrate'
import { savePackageName } from './rename-package'
import { newId, now } from './schema'
import {
  AWKWARD,
  AWKWARD_PLAIN,
  addJob,
  addSweep,
  addVersion,
  addWorkflow,
  addWorkflowVersion,
  failure,
  jobOf,
  newPackage,
  onBothDatabases,
  PAGE,
  type Stores,
} from './store.test-support'
import { VersionStore } from './versions'

const LATER = '9999-01-01T00:00:00.000Z'

function jobs(on: Stores) {
  test('a job is read back as it was written', async () => {
    const inputs = { [AWKWARD]: AWKWARD, big: 2n ** 70n, zero: -0, tiny: 5e-324 }
    const job = await addJob(on.store, { inputs, functionName: AWKWARD_PLAIN })
    expect(await on.other.jobs.get(job.id)).toStrictEqual(job)
    const ended = await on.store.jobs.end(job, { ...failure(AWKWARD), outputs: inputs })
    expect(await on.other.jobs.get(job.id)).toStrictEqual(ended)
    expect(await listedJobs(on.store.database, [job.id])).toMatchObject([
      { givenInputs: inputs, outputs: inputs },
    ])
    expect(await on.store.jobs.get(AWKWARD)).toBeUndefined()
  })

  test('a place in a parent is taken by one job only', async () => {
    const { store } = on
    const place = { parentId: newId(), step: AWKWARD, item: 2 ** 40, retry: 0 }
    const first = await addJob(store, { place })
    const second = await addJob(store, { place })
    const retry = await addJob(store, { place: { ...place, retry: 1 } })
    expect(await store.jobs.get(first.id)).toStrictEqual(first)
    expect(await store.jobs.get(second.id)).toBeUndefined()
    expect(await store.childJobs.idAt(place)).toBe(first.id)
    expect((await store.childJobs.all(place.parentId)).map(({ id }) => id)).toEqual([first.id, retry.id])
    expect((await store.childJobs.ofStep(place.parentId, [], AWKWARD, PAGE)).total).toBe(2)
  })

  test('of two processes, one claims a job', async () => {
    const job = await addJob(on.store)
    const claims = await Promise.all([on.store.jobs.claim(job, 'a'), on.other.jobs.claim(job, 'b')])
    expect(claims.filter(Boolean)).toHaveLength(1)
  })

  test('an attempt that was given up cannot write its result later', async () => {
    const { store } = on
    const first = await store.jobs.claim(await addJob(store), 'a')
    expect(await store.jobs.putBack(first)).toBe(true)
    const second = await store.jobs.claim(await store.jobs.get(first.id), 'b')
    expect(await store.jobs.end(first, failure('first'))).toBeNull()
    expect(await store.jobs.end(second, failure('second'))).not.toBeNull()
    expect(await store.jobs.end(second, failure('again'))).toBeNull()
    expect((await store.jobs.get(first.id))?.error?.error).toBe('second')
  })

  test('a log is read from any index, and progress is kept', async () => {
    const { jobOutput, database } = on.store
    const { id, packageId } = await addJob(on.store)
    const entries = [...'abc', '\0', '\ud800'].map((chunk) => ({ kind: 'stdout' as const, chunk }))
    await jobOutput.appendLog(id, entries.slice(0, 2))
    await jobOutput.appendLog(id, entries.slice(2))
    for (let since = 0; since <= 5; since++)
      expect(await jobOutput.readLog(id, since)).toEqual({ entries: entries.slice(since), nextIndex: 5 })
    expect((await jobOutput.readLog(id, 2 ** 50)).entries).toEqual([])
    await jobOutput.saveSoFar(id, { outputs: { a: AWKWARD } })
    expect(await jobOutput.readSoFar(id)).toEqual({ progress: null, outputs: { a: AWKWARD } })
    // Two batches make one bracket more and one comma less than one would, and the inputs are "{}".
    const recordBytes = Buffer.byteLength(JSON.stringify(entries)) + 1 + 2
    expect(await jobUsage(database, packageId)).toEqual({ jobs: 1, recordBytes, fileBytes: 0 })
  })

  test('the cache gives only a job that completed', async () => {
    const { store } = on
    const job = await addJob(store)
    await store.jobCache.add(job, 'key')
    expect(await store.jobCache.find('key')).toBeUndefined()
    await store.jobs.end(job, { ...failure(''), status: 'completed' })
    expect((await store.jobCache.find('key')).id).toBe(job.id)
  })

  test('an attempt that was given up cannot put the result of the next under its own key', async () => {
    const { jobs, jobCache } = on.store
    const first = await jobs.claim(await addJob(on.store), 'a')
    await jobs.putBack(first)
    const second = await jobs.claim(await jobs.get(first.id), 'b')
    await jobCache.add(second, 'new secrets')
    await jobs.end(second, { ...failure(''), status: 'completed' })
    await jobCache.add(first, 'old secrets')
    expect(await jobCache.find('old secrets')).toBeUndefined()
    expect((await jobCache.find('new secrets')).id).toBe(first.id)
  })
}

function packages(on: Stores) {
  const list = (search: string) =>
    on.store.packages.list({
      caller: LOCAL_CALLER,
      includeArchived: true,
      includeYanked: true,
      alsoIds: [],
      search,
      ...PAGE,
    })

  test('names sort by their bytes, and not as the locale would have it', async () => {
    for (const name of ['sort_a', 'sorta', 'sort-b', 'Sort1', 'sortz', 'sorté'])
      await addVersion(on.store, name)
    const { packages, total } = await list('SORT')
    expect(packages.map(({ name }) => name)).toEqual(['sort-b', 'Sort1', 'sort_a', 'sorta', 'sortz', 'sorté'])
    expect(total).toBe(6)
    expect((await list('sort_')).total).toBe(1)
    expect((await list(AWKWARD)).total).toBe(0)
  })

  test('a version keeps its texts, and a yank moves the newest back', async () => {
    const { store, other } = on
    const first = await addVersion(store, 'yanked', { origin: AWKWARD_PLAIN })
    const second = await addVersion(store, 'yanked')
    expect(await other.versions.get(first.id)).toMatchObject({
      build: 1,
      origin: AWKWARD_PLAIN,
      definition: { description: AWKWARD },
    })
    await store.versions.setYanked(second, true)
    expect((await other.packages.byName('local', 'yanked')).latest_version_id).toBe(first.id)
    expect(await store.packages.byName('local', 'yanked\0')).toBeUndefined()
    expect(await store.versions.idOfLabel(first.packageId, '1\0')).toBeUndefined()
  })

  test('uploads, marks, apps, workspaces and export folders keep their texts', async () => {
    const { uploads, marks, apps, database } = on.store
    const upload = await uploads.add('local', { filename: AWKWARD, sha256: 'a', size: 2 ** 40 + 1 })
    expect(await uploads.get('local', upload.uploadId)).toEqual(upload)
    await marks.set('a\0')
    expect(await Promise.all(['a\0', 'a', 'a\uffff0'].map((name) => marks.has(name)))).toEqual([
      true,
      false,
      false,
    ])
    const app = { id: await newPackage(on.store), owner: 'local' }
    await apps.save(app)
    await apps.save(app, { is_stopped: 1 })
    expect((await apps.get(app.id)).is_stopped).toBe(1)
    const workspaces = new WorkspaceStore(database)
    expect([
      await workspaces.create('local', AWKWARD_PLAIN),
      await workspaces.create('local', AWKWARD_PLAIN),
    ]).toEqual([true, false])
    expect(await workspaces.all('local')).toMatchObject([{ name: AWKWARD_PLAIN }])
    const folder = { name: AWKWARD_PLAIN, path: AWKWARD, format: null }
    await saveExportFolder(database, 'local', folder)
    expect(await listExportFolders(database, 'local')).toEqual([folder])
  })
}

function studies(on: Stores) {
  test('a workflow, its version and its run keep their texts, and what it pins stays', async () => {
    const { store, other } = on
    const [workflow, packageId] = [await addWorkflow(store, 'pinning'), await newPackage(store)]
    const versionId = await addWorkflowVersion(store, workflow.id, [packageId])
    expect(await other.workflows.bySlug('local', 'pinning')).toMatchObject({
      name: AWKWARD,
      description: AWKWARD,
      latestVersion: 1,
    })
    expect((await other.workflowVersions.get(versionId)).graph.nodes[0].key).toBe(AWKWARD)
    const texts = {
      givenInputs: { a: AWKWARD },
      inputs: { a: AWKWARD },
      parent: { id: newId(), step: AWKWARD },
    }
    const run = {
      id: newId(),
      workflowId: workflow.id,
      versionId,
      slug: 'pinning',
      version: 1,
      owner: 'local',
      status: 'running',
      createdAt: now(),
      completedAt: null,
      resumedFrom: null,
      failure: null,
      inputFiles: {},
      unsaved: null,
      nodeStates: null,
      ...texts,
    }
    await store.runs.insert(run as never, 'a', [])
    const ending = {
      status: 'failed',
      failure: { nodeKey: AWKWARD, message: AWKWARD },
      nodeStates: new Map(),
    } as const
    expect(await store.runs.end(run.id, 'b', ending)).toBeNull()
    await store.runs.end(run.id, 'a', ending)
    expect(await other.runs.get(run.id)).toMatchObject({ ...texts, ...ending })
    await expect(store.packages.remove(packageId)).rejects.toThrow('is used by the workflow pinning')
    const sweep = await addSweep(store, { workflowId: workflow.id })
    await expect(store.workflows.remove(workflow)).rejects.toThrow(
      `the sweep ${sweep.id}, which has not ended`,
    )
    await store.sweeps.end(sweep.id, 'a', 'cancelled', null)
    expect(await store.workflows.remove(workflow)).toEqual({ runs: 1 })
    expect(await store.packages.remove(packageId)).toEqual({ checksums: [], releases: 0, jobs: 0 })
  })

  test("a sweep's rows are recorded with their jobs, and pruned with them", async () => {
    const { sweeps, database, jobs } = on.store
    const [packageId, total] = [await newPackage(on.store), 41]
    const head = await addSweep(on.store, { packageId, total })
    const { id, label } = head
    await sweeps.rows.addPage(id, 0, [{ line: 1, cells: [AWKWARD] }])
    const ended = Array.from({ length: total }, (_, item) =>
      jobOf(packageId, {
        status: 'completed',
        completedAt: now(),
        place: { parentId: id, step: 'row', item, retry: 0 },
      }),
    )
    const results = ended.map(({ id }, item) => ({
      item,
      childId: id,
      outputs: item ? { a: AWKWARD } : null,
      error: item ? null : AWKWARD,
    }))
    await sweeps.rows.record(head, { results, jobs: ended, outputs: null })
    await sweeps.end(id, 'a', 'failed', AWKWARD)
    expect(await sweeps.head(id)).toMatchObject({ label, error: AWKWARD, completed: 40, failed: 1 })
    expect(await sweeps.rows.page(id, 0)).toEqual([{ line: 1, cells: [AWKWARD] }])
    expect(await Promise.all([0, 40].map(await sweeps.rows.results(id, 0, total)))).toEqual([
      results[0],
      results[40],
    ])
    const work = await findOldWork(database, { before: LATER, packageId })
    expect(await deleteWork(database, work, LATER)).toEqual({ jobs: total, runs: 0, sweeps: 1 })
    expect(await jobs.get(ended[0].id)).toBeUndefined()
  })

  test('a schedule keeps its texts, and fires once for a time', async () => {
    const { schedules, firings } = on.store
    const texts = {
      name: AWKWARD_PLAIN,
      given_inputs: { a: AWKWARD },
      input_units: { [AWKWARD]: 'mm' },
      input_files: {},
    }
    const schedule = {
      id: newId(),
      owner: 'local',
      kind: 'function',
      time_zone: 'UTC',
      if_missed: 'skip',
      is_paused: 0,
      next_at: now(),
      created_at: now(),
      fault: null,
      ...texts,
    }
    expect(await schedules.add(schedule as never)).toBe(true)
    expect(await schedules.add({ ...schedule, id: newId() } as never)).toBe(false)
    const [due] = await schedules.due(LATER)
    expect(due).toMatchObject(texts)
    const claim = () => {
      const firing = {
        id: newId(),
        schedule_id: due.id,
        triggered_by: 'schedule',
        due_at: due.next_at,
        status: 'running',
        worker: 'a',
        started_at: now(),
      }
      return firings.claim(due, LATER, [firing as never], 10)
    }
    const [fired, ...more] = (await Promise.all([claim(), claim(), claim()])).filter(Boolean)
    expect(more).toEqual([])
    const change = { status: 'failed', error: AWKWARD, output: AWKWARD, duration_ms: 2 ** 33 } as const
    await firings.update(fired.id, change)
    expect(await firings.history(due.id, 10, 0)).toMatchObject({ firings: [change], total: 1 })
  })

  test('the spellings of a tag come in one order, as the library shows the first', async () => {
    const { database } = on.store
    for (const tag of ['weld', 'WELD', 'wElD', 'Weld'])
      await writeAnnotation(database, { kind: 'job', id: newId() }, 'speller', {
        starred: false,
        label: null,
        tags: [tag],
      })
    expect(await resultTags(database, 'speller')).toEqual(['WELD', 'Weld', 'wElD', 'weld'])
  })

  test('a job is found by its words and tags, and a starred one is not pruned', async () => {
    const { database } = on.store
    const job = await addJob(on.store, { inputs: { note: 'Flansch\0größe \ud800' } })
    const { id, packageId } = job
    // Too long for an index of PostgreSQL, which must not stop the indexing.
    const artifacts = {
      [crypto.getRandomValues(new Uint8Array(2000)).toHex()]: { filename: 'a.txt', sha256: 'a', size: 1 },
    }
    await on.store.jobs.end(job, { ...failure(''), keptFiles: { outputs: {}, artifacts } })
    const annotation = { starred: true, label: AWKWARD, tags: [AWKWARD] }
    await writeAnnotation(database, { kind: 'job', id }, 'local', annotation)
    expect((await readAnnotations(database, [id]))(id)).toEqual(annotation)
    await new SearchIndex(database).catchUp()
    for (const search of [{ text: 'flan größe' }, { tag: AWKWARD }, { toolId: packageId, starred: true }])
      expect(await searchEntries(database, { among: 'line', ...PAGE, ...search })).toMatchObject({
        hits: [{ id }],
        total: 1,
      })
    expect(await findOldWork(database, { before: LATER, packageId })).toMatchObject({ jobs: [], spared: 1 })
  })
}

/** Through one store, since SQLite would block the one thread of two. On PostgreSQL each has its own connection. */
function races(on: Stores) {
  const times = <T>(count: number, work: (index: number) => Promise<T>) =>
    Promise.all(Array.from({ length: count }, (_, index) => work(index)))

  test('deploys at once get a build number each, and saves a version number each', async () => {
    const { store } = on
    const versions = await times(8, () => addVersion(store, 'raced'))
    expect(versions.map(({ build }) => build).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8])
    await times(7, (index) =>
      store.versions.setYanked(
        versions.find(({ build }) => build === index + 2),
        true,
      ),
    )
    const { latest_version_id } = await store.packages.byName('local', 'raced')
    expect((await store.versions.get(latest_version_id)).build).toBe(1)
    const { id } = await addWorkflow(store)
    await times(8, () => addWorkflowVersion(store, id))
    expect((await store.workflowVersions.list(id, PAGE)).map(({ version }) => version)).toEqual([
      8, 7, 6, 5, 4, 3, 2, 1,
    ])
  })

  test('of packages that are given one name at once, one gets it and the others are told', async () => {
    const { store } = on
    const records = await times(6, () => store.packages.ensure('local', newId()))
    const ends = await Promise.allSettled(
      records.map((record) => savePackageName(store.database, record, 'wanted')),
    )
    const reasons = ends.flatMap((end) => (end.status === 'rejected' ? end.reason.message : []))
    expect(reasons).toEqual(Array(5).fill(expect.stringContaining('"wanted" is already here')))
  })

  test('of a removal and a workflow or job that needs the package, exactly one succeeds', async () => {
    const { store } = on
    const workflow = await addWorkflow(store)
    for (let round = 0; round < 30; round++) {
      const packageId = await newPackage(store)
      const use = () =>
        round % 2 ? addWorkflowVersion(store, workflow.id, [packageId]) : addJob(store, { packageId })
      // The use comes at another point of the removal each time.
      const late = async () => {
        for (let step = 0; step < round / 4; step++) await store.marks.has('')
        return use()
      }
      const ends = await Promise.all(
        [store.packages.remove(packageId), late()].map((done) => done.catch(() => null)),
      )
      expect(ends.filter(Boolean)).toHaveLength(1)
    }
  })

  test('indexers and a prune at once leave the index exact', async () => {
    const { database } = on.store
    const packageId = await newPackage(on.store)
    const ids = await times(
      40,
      async () => (await on.store.jobs.end(await addJob(on.store, { packageId }), failure(''))).id,
    )
    const pruning = deleteWork(database, { jobs: ids.slice(0, 15), runs: [], sweeps: [] }, LATER)
    await Promise.all([times(3, () => new SearchIndex(database).catchUp()), pruning])
    await new SearchIndex(database).catchUp()
    const { hits } = await searchEntries(database, { among: 'line', toolId: packageId, ...PAGE })
    expect(hits.map(({ id }) => id).sort()).toEqual(ids.slice(15).sort())
  })

  test('a version that is forgotten while it is being read does not stay in memory', async () => {
    const { store } = on
    const { id, packageId } = await addVersion(store, 'before')
    const record = await store.packages.byId(packageId)
    // Another process renames it between the two queries of the first read.
    let results = 0
    const versions = new VersionStore(
      store.database.withPlugin({
        transformQuery: ({ node }) => node,
        async transformResult({ result }) {
          if (results++ > 0) return result
          await savePackageName(on.other.database, record, 'after')
          versions.forget(packageId)
          return result
        },
      }),
    )
    await versions.get(id)
    expect((await versions.get(id)).definition.name).toBe('after')
  })

  // On one home, only the server changes what a process has cached.
  test.if(on.isPostgres)("a removed package leaves another server's cache", async () => {
    const { id, packageId } = await addVersion(on.other, 'cached')
    await on.store.packages.remove(packageId)
    on.store.versions.forget(packageId)
    expect(await eventually(async () => (await on.other.versions.get(id)) === undefined)).toBe(true)
  })
}

function migrations(on: Stores) {
  test('a migration that fails changes nothing, one that works keeps the data, and older code refuses it', async () => {
    const { database, jobs } = on.store
    const job = await addJob(on.store, { inputs: { a: 1 } })
    const added = 'create table added (text text, integer integer)'
    await expect(migrate(database, [...MIGRATIONS, [added, 'not sql']])).rejects.toThrow()
    await migrate(database, [...MIGRATIONS, [added]])
    expect((await sql`select count(*) as count from added`.execute(database)).rows).toEqual([{ count: 0 }])
    expect(await jobs.get(job.id)).toEqual(job)
    await expect(on.open()).rejects.toThrow(
      `its schema is ${MIGRATIONS.length + 1}, and this one knows ${MIGRATIONS.length}`,
    )
  })
}

onBothDatabases((on) => {
  for (const declare of [jobs, packages, studies, races, migrations]) declare(on)
})
