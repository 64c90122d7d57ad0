import type { AcceptedJob, JobLogs, JobResult, JobView } from '../../src/api/schemas/jobs'
import type { DeployReply } from '../../src/api/schemas/packages'
import { type ApiClient, ApiError } from '../../src/client/api-client'
import { DEFAULT_LIMITS } from '../../src/model/limits'
import { packFolder } from '../../src/sources/pack'
import { eventually } from './eventually'
import { type Files, temporaryFolder } from './folders'

interface PackageOptions {
  version?: string
  /** More manifest keys for the named functions. */
  functions?: Record<string, object>
  /** More manifest keys for every function. */
  each?: object
  manifest?: object
  files?: Files
}

/** A package whose functions are the public `def`s of `code`. Its manifest is JSON, which is YAML too. */
export function pythonPackage(name: string, code: string, options: PackageOptions = {}): Files {
  const names = [...code.matchAll(/^(?:async )?def ([a-z]\w*)/gm)].map((match) => match[1] as string)
  const functions = names.map((fn) => [
    fn,
    { handler: `main:${fn}`, ...options.each, ...options.functions?.[fn] },
  ])
  const manifest = {
    version: '1',
    package: { name, version: options.version ?? '1.0.0' },
    functions: Object.fromEntries(functions),
    ...options.manifest,
  }
  return { 'mecapy.yml': JSON.stringify(manifest, null, 2), 'main.py': code, ...options.files }
}

export async function zipForm(files: Files) {
  const body = new FormData()
  body.set('file', await packFolder(temporaryFolder(files), DEFAULT_LIMITS), 'package.zip')
  return body
}

export async function deploy(api: ApiClient, files: Files, path = '/packages/from-zip') {
  return api.post<DeployReply>(path, { body: await zipForm(files) })
}

const executePath = (target: string) => `/packages/${target.replace('/', '/functions/')}/execute`

/** Runs `package/function` to its end. */
export function call(api: ApiClient, target: string, payload: object = {}, fileInputs?: object) {
  return api.post<JobResult>(executePath(target), {
    query: { wait: 100 },
    body: { payload, file_inputs: fileInputs },
  })
}

export async function submit(api: ApiClient, target: string, payload: object = {}) {
  return (await api.post<AcceptedJob>(executePath(target), { body: { payload } })).job_id
}

export const getJob = (api: ApiClient, id: string) => api.get<JobView>(`/jobs/${id}`)

export function endOf(api: ApiClient, id: string) {
  return eventually(async () => {
    const job = await getJob(api, id)
    return job.completed_at ? job : null
  })
}

export async function logOf(api: ApiClient, id: string, kind?: string) {
  const { entries } = await api.get<JobLogs>(`/jobs/${id}/logs`)
  return entries.flatMap((entry) => (!kind || entry.kind === kind ? entry.chunk : [])).join('')
}

export const printed = (api: ApiClient, id: string, text: string) =>
  eventually(async () => (await logOf(api, id)).includes(text))

/** The error of a request that must be refused. */
export async function refusalOf(request: Promise<unknown>) {
  const outcome = await request.catch((error) => error)
  if (outcome instanceof ApiError) return outcome
  throw new Error(`Expected a refusal, but got ${Bun.inspect(outcome)}`)
}
