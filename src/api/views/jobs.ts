import type { Engine } from '../../engine/engine'
import { errorLine, type FileRole, jobFileUri } from '../../model/job'
import { Refusal } from '../../model/refusal'
import type { Values } from '../../model/values/value'
import type { ListedJob } from '../../store/job-history'
import type { Job } from '../../store/job-record'
import type { NamedFile } from '../../store/uploads'
import type { Version } from '../../store/versions'
import type { FileView, JobResult, JobSummary, JobView } from '../schemas/jobs'

/** Output files are also sent inside the result while together they stay under this. */
const INLINE_BYTES = 16 * 1024 * 1024

export function filesOf(job: Job, role: FileRole): Record<string, NamedFile> {
  return (role === 'inputs' ? job.inputFiles : job.keptFiles?.[role]) ?? {}
}

export function mapValues<From, To>(
  record: Record<string, From>,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]))
}

function fileView(job: Job, role: FileRole, key: string, { filename, size, sha256 }: NamedFile): FileView {
  return { filename, size, sha256, uri: jobFileUri(job.id, role, key) }
}

const fileViews = (job: Job, role: FileRole): Record<string, FileView> =>
  mapValues(filesOf(job, role), (file, key) => fileView(job, role, key, file))

async function versionOf({ store }: Engine, { versionId }: ListedJob): Promise<Version> {
  const version = await store.versions.get(versionId)
  if (!version) throw new Refusal('not_found', "The job's package has just been removed.")
  return version
}

export async function jobSummary(engine: Engine, job: ListedJob): Promise<JobSummary> {
  const version = await versionOf(engine, job)
  return {
    id: job.id,
    status: job.status,
    package_id: job.packageId,
    package_name: version.definition.name,
    version_id: version.id,
    version: version.version,
    function_id: version.functionIds.get(job.functionName) ?? '',
    function_name: job.functionName,
    user: job.owner,
    parent_id: job.place?.parentId ?? null,
    given_inputs: job.givenInputs,
    result: job.outputs,
    error: errorLine(job.error),
    duration_ms: job.run?.durationMs ?? null,
    cached_from: job.run?.cachedFrom,
    created_at: job.createdAt,
    started_at: job.startedAt,
    completed_at: job.completedAt,
  }
}

export async function jobView(engine: Engine, job: Job): Promise<JobView> {
  const { checksum, definition } = await versionOf(engine, job)
  const soFar = await engine.store.jobOutput.readSoFar(job.id)
  return {
    ...(await jobSummary(engine, job)),
    job_id: job.id,
    given_inputs: job.givenInputs,
    inputs: job.inputs,
    input_files: mapValues(job.inputFiles ?? {}, (file, port) => ({
      ...fileView(job, 'inputs', port, file),
      upload_id: file.uploadId,
    })),
    output_files: fileViews(job, 'outputs'),
    artifacts: fileViews(job, 'artifacts'),
    error_detail: job.error,
    progress: soFar.progress,
    partial_outputs: soFar.outputs,
    memory_used_mb: job.run?.memoryUsedMb ?? null,
    attempts: job.attempts,
    replay_of: job.replayOf,
    checksum,
    interpreter: job.run?.interpreter ?? null,
    dependencies: definition.environment.dependencies,
    sandboxed: job.run?.sandboxed ?? null,
  }
}

export async function jobResult(engine: Engine, job: Job): Promise<JobResult> {
  const { status, outputs, keptFiles } = job
  return {
    job_id: job.id,
    // Clients stop polling only on `completed` and `failed`.
    status: status === 'timeout' || status === 'cancelled' ? 'failed' : status,
    inputs: job.inputs,
    result: outputs && keptFiles ? { ...outputs, ...(await filesInResult(engine, job)) } : outputs,
    error: errorLine(job.error),
    error_detail: job.error,
    duration_ms: job.run?.durationMs ?? null,
    memory_used_mb: job.run?.memoryUsedMb ?? null,
    cached_from: job.run?.cachedFrom,
    ...(keptFiles && { output_files: fileViews(job, 'outputs') }),
  }
}

async function filesInResult({ store }: Engine, job: Job): Promise<Values> {
  const inline: [string, string][] = []
  let room = INLINE_BYTES
  const outputs = Object.entries(filesOf(job, 'outputs'))
  for (const [port, { sha256, size }] of outputs) {
    if (size > room) continue
    room -= size
    inline.push([port, (await (await store.blobs.open(sha256)).bytes()).toBase64()])
  }
  const artifacts = mapValues(fileViews(job, 'artifacts'), ({ uri, size, sha256 }) => ({ uri, size, sha256 }))
  return {
    ...(outputs.length > 0 && { _output_files: Object.fromEntries(inline) }),
    ...(Object.keys(artifacts).length > 0 && { _artifacts: artifacts }),
  }
}
