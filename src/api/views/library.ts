import type { Engine } from '../../engine/engine'
import { toolsById } from '../../engine/library/find-tool'
import { hasThumbnail } from '../../engine/library/thumbnail'
import { resultsOf } from '../../model/access'
import type { Caller } from '../../model/caller'
import { keyAsPath } from '../../model/job'
import { distinctNames } from '../../model/library/annotation'
import { fileKindOf } from '../../model/library/file-kinds'
import { listedJobs } from '../../store/job-history'
import { readAnnotations, resultTags, toolAnnotations } from '../../store/library/annotations'
import { keptFilesOf } from '../../store/library/index-writer'
import type { Hit } from '../../store/library/search'
import { recentTools } from '../../store/library/tools'
import type { Workspace } from '../../store/library/workspaces'
import type { JobSummary } from '../schemas/jobs'
import type { HistoryLine, LibraryFile, LibraryView, WorkspaceView } from '../schemas/library'
import { jobSummary } from './jobs'
import { sweepSummary } from './sweeps'
import { runSummary } from './workflow-runs'

const RECENT_TOOLS = 8

// What was removed since the search is left out of each of these lists.

export async function jobSummaries(engine: Engine, hits: Hit[]): Promise<JobSummary[]> {
  const ids = hits.filter(({ kind }) => kind === 'job').map(({ id }) => id)
  return Promise.all((await listedJobs(engine.store.database, ids)).map((job) => jobSummary(engine, job)))
}

export async function historyLines(engine: Engine, hits: Hit[]): Promise<HistoryLine[]> {
  const { database, runs, sweeps } = engine.store
  const jobs = new Map((await jobSummaries(engine, hits)).map((job) => [job.id, job]))
  const annotationOf = await readAnnotations(
    database,
    hits.map(({ id }) => id),
  )
  async function lineOf({ kind, id }: Hit): Promise<HistoryLine | undefined> {
    if (kind === 'job') {
      const job = jobs.get(id)
      return job && { kind, ...job, ...annotationOf(id) }
    }
    if (kind === 'run') {
      const run = await runs.head(id)
      return run && { kind, ...runSummary(run), ...annotationOf(id) }
    }
    const sweep = await sweeps.head(id)
    return sweep && { kind, ...sweepSummary(sweep), ...annotationOf(id) }
  }
  return (await Promise.all(hits.map(lineOf))).filter((line) => line !== undefined)
}

export async function libraryFiles(engine: Engine, hits: Hit[]): Promise<LibraryFile[]> {
  const { database } = engine.store
  const summaries = await jobSummaries(engine, hits)
  const annotationOf = await readAnnotations(
    database,
    summaries.map(({ id }) => id),
  )
  const jobs = new Map(
    await Promise.all(
      summaries.map(async (job) => [job.id, { job, files: await keptFilesOf(database, job.id) }] as const),
    ),
  )
  return hits.flatMap(({ id, path = '' }) => {
    const { job, files } = jobs.get(id) ?? {}
    const file = files?.get(path)
    if (!job || !file) return []
    return {
      job_id: id,
      path,
      filename: file.filename,
      type: fileKindOf(file.filename),
      size: file.size,
      sha256: file.sha256,
      uri: `/api/jobs/${id}/files/${keyAsPath(path)}`,
      thumbnail_uri: hasThumbnail(file) ? `/api/jobs/${id}/thumbnails/${keyAsPath(path)}` : null,
      package_name: job.package_name,
      function_name: job.function_name,
      created_at: job.completed_at ?? job.created_at,
      ...annotationOf(id, path),
    }
  })
}

export async function workspaceView(
  engine: Engine,
  { id, name, toolIds }: Workspace,
  caller: Caller,
): Promise<WorkspaceView> {
  const tools = [...(await toolsById(engine, toolIds, caller)).values()]
  return { id, name, tools: tools.sort((a, b) => a.name.localeCompare(b.name)) }
}

export async function workspaceViews(engine: Engine, caller: Caller): Promise<WorkspaceView[]> {
  const all = await engine.library.workspaces.all(caller.user ?? '')
  return Promise.all(all.map((one) => workspaceView(engine, one, caller)))
}

export async function libraryView(engine: Engine, caller: Caller): Promise<LibraryView> {
  const user = caller.user ?? ''
  const { database } = engine.store
  await engine.library.freshen()
  const annotated = await toolAnnotations(database, user)
  const recent = await recentTools(database, user, RECENT_TOOLS)
  const tools = await toolsById(
    engine,
    [...annotated.keys(), ...recent.map(({ tool_id }) => tool_id)],
    caller,
  )
  return {
    tools: [...annotated].flatMap(([id, { starred, tags }]) => {
      const tool = tools.get(id)
      return tool ? { ...tool, starred, tags } : []
    }),
    workspaces: await workspaceViews(engine, caller),
    recent: recent.flatMap(({ tool_id, function_name, used_at }) => {
      const tool = tools.get(tool_id)
      return tool ? { ...tool, function_name: function_name || null, used_at } : []
    }),
    tags: distinctNames(await resultTags(database, resultsOf(caller))).sort((a, b) => a.localeCompare(b)),
  }
}
