import type { JobView } from '../api/schemas/jobs'
import type { FunctionView, PackageView, VersionList } from '../api/schemas/packages'
import { type ApiClient, ApiError, apiPath } from '../client/api-client'
import { EXIT, Failure } from './failure'

export const LARGEST_PAGE = 500

/** A name or id for a route. An empty one, or dots, would lead to another route. */
export function reference(text: string): string {
  if (/^\.{0,2}$/.test(text.trim())) throw new Failure(EXIT.wrongCall, `"${text}" is not a name or an id.`)
  return text
}

/** `target` is a name, `name@version`, or an id. */
export async function getPackage(api: ApiClient, target: string): Promise<PackageView> {
  try {
    return await api.get(apiPath`/packages/${reference(target)}`)
  } catch (error) {
    const isMissing = error instanceof ApiError && error.status === 404
    if (!isMissing || !(await isWorkflow(api, target))) throw error
    const message = `"${target}" is a workflow, and not a package. "toolcrib workflow" has its commands, such as "run".`
    throw new ApiError(404, { message, problems: [] })
  }
}

const isWorkflow = (api: ApiClient, target: string): Promise<boolean> =>
  api.get(apiPath`/workflow-versions/${target}`).then(
    () => true,
    () => false,
  )

/** For a command that acts on all versions, where naming one would be a costly misunderstanding. */
export async function getWholePackage(api: ApiClient, target: string): Promise<PackageView> {
  const found = await getPackage(api, target)
  if (!target.includes('@') && target !== found.version_id) return found
  throw new Failure(
    EXIT.wrongCall,
    `This acts on all of "${found.name}", so name no version. To withdraw one, use "toolcrib yank ${target}".`,
  )
}

export function getVersions(api: ApiClient, { id }: PackageView): Promise<VersionList> {
  return api.get(apiPath`/packages/${id}/versions`, { query: { per_page: LARGEST_PAGE } })
}

/** The ports of the very version that a job ran, which give its numbers their units. */
export async function getPorts(api: ApiClient, job: JobView): Promise<FunctionView['ports']> {
  return (await api.get<FunctionView>(apiPath`/function-versions/${job.function_id}`)).ports
}
