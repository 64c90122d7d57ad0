import type { Selectable } from 'kysely'
import type { EndedStatus, JobError, JobStatus } from '../model/job'
import { parseJson, writeJson } from '../model/json'
import type { Values } from '../model/values/value'
import type { Tables } from './schema'
import type { NamedFile, UploadedFile } from './uploads'

/** How a job ran. */
export interface RunFacts {
  durationMs: number
  memoryUsedMb: number | null
  interpreter: string | null
  sandboxed: boolean | null
  /** The job whose result this one reuses. The interpreter and the sandbox are then that job's. */
  cachedFrom?: string
}

export interface KeptFiles {
  outputs: Record<string, NamedFile>
  artifacts: Record<string, NamedFile>
}

export interface JobEnding {
  status: EndedStatus
  outputs: Values | null
  error: JobError | null
  keptFiles: KeptFiles | null
  run: RunFacts | null
}

/** A job's place in a larger piece of work, such as a workflow run. No two jobs have the same. */
export interface JobPlace {
  parentId: string
  /** A node's key. */
  step: string
  item: number
  /** 0 for the first try. */
  retry: number
}

export interface Job extends Omit<JobEnding, 'status'> {
  id: string
  packageId: string
  versionId: string
  functionName: string
  owner: string
  place: JobPlace | null
  /** The job that this one runs again. */
  replayOf?: string
  status: JobStatus
  attempts: number
  givenInputs: Values
  inputs: Values
  inputFiles: Record<string, UploadedFile> | null
  createdAt: string
  startedAt: string | null
  completedAt: string | null
}

/** What is small in every job. */
export type JobHead = Omit<
  Job,
  'givenInputs' | 'inputs' | 'inputFiles' | 'outputs' | 'keptFiles' | 'attempts'
>

export type JobRow = Selectable<Tables['jobs']>

export const PLACE_COLUMNS = ['parent_id', 'step', 'item', 'retry'] as const
type PlaceColumn = (typeof PLACE_COLUMNS)[number]

export const toJson = (value: object | null): string | null => (value === null ? null : writeJson(value))

export const fromJson = <T>(text: string | null): T | null => (text === null ? null : parseJson<T>(text))

export function toJobRow(job: Job, worker: string): JobRow {
  const given = writeJson(job.givenInputs)
  const inputs = writeJson(job.inputs)
  return {
    id: job.id,
    package_id: job.packageId,
    version_id: job.versionId,
    function_name: job.functionName,
    owner: job.owner,
    status: job.status,
    worker,
    attempts: job.attempts,
    cancel_requested: 0,
    created_at: job.createdAt,
    started_at: job.startedAt,
    completed_at: job.completedAt,
    run: toJson(job.run),
    error: toJson(job.error),
    input_files: toJson(job.inputFiles),
    kept_files: toJson(job.keptFiles),
    outputs: toJson(job.outputs),
    given_inputs: given,
    inputs: inputs === given ? null : inputs,
    parent_id: job.place?.parentId ?? null,
    step: job.place && JSON.stringify(job.place.step),
    item: job.place?.item ?? null,
    retry: job.place?.retry ?? null,
    replay_of: job.replayOf ?? null,
  }
}

export function placeOf({ parent_id, step, item, retry }: Pick<JobRow, PlaceColumn>): JobPlace | null {
  if (parent_id === null || step === null) return null
  return { parentId: parent_id, step: JSON.parse(step), item: item ?? 0, retry: retry ?? 0 }
}

export const HEAD_COLUMNS = [
  ...['id', 'package_id', 'version_id', 'function_name', 'owner', 'status', 'run', 'error'],
  ...['created_at', 'started_at', 'completed_at', ...PLACE_COLUMNS],
] as const

export function fromHeadRow(row: Pick<JobRow, (typeof HEAD_COLUMNS)[number]>): JobHead {
  return {
    id: row.id,
    packageId: row.package_id,
    versionId: row.version_id,
    functionName: row.function_name,
    owner: row.owner,
    place: placeOf(row),
    status: row.status,
    error: fromJson(row.error),
    run: fromJson(row.run),
    createdAt: row.created_at,
    startedAt: row.started_at,
    completedAt: row.completed_at,
  }
}

export function fromJobRow(row: JobRow): Job {
  const givenInputs = parseJson<Values>(row.given_inputs)
  return {
    ...fromHeadRow(row),
    replayOf: row.replay_of ?? undefined,
    attempts: row.attempts,
    givenInputs,
    inputs: fromJson<Values>(row.inputs) ?? givenInputs,
    inputFiles: fromJson(row.input_files),
    outputs: fromJson(row.outputs),
    keptFiles: fromJson(row.kept_files),
  }
}

/** An ending with no outputs and no run, such as that of a job cancelled while it waited. */
export function endingWith(status: EndedStatus, error: JobError): JobEnding {
  return { status, error, outputs: null, keptFiles: null, run: null }
}
