import { type ApiClient, apiPath } from '../../client/api-client'
import type { Port } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import type { AcceptedJob } from '../schemas/jobs'
import type { FunctionView, PackageView } from '../schemas/packages'
import type { RunView, WorkflowVersion, WorkflowView } from '../schemas/workflows'
import { toolName } from './names'

export type WorkKind = 'job' | 'run'

/** A function or a workflow, as far as a tool must know it. */
export interface Target {
  kind: WorkKind
  /** The same for all its versions. */
  id: string
  title: string
  description: string
  inputs: Port[]
  outputs: Port[]
  acceptsUnknownInputs: boolean
  uploadRoute: string
  /** Gives the route of the job or run. */
  start(inputs: Values, uploads: Record<string, string>): Promise<string>
}

/** By tool name. A workflow's ports take a request, so a target is read only when it is wanted. */
export type Catalogue = Map<string, () => Promise<Target>>

/** By tool name, what its description is made from. */
export type Sources = Map<string, unknown>

export interface Offer {
  catalogue: Catalogue
  sources: Sources
  /** Which packages have no tools because they do not load. */
  faults: string[]
}

const PER_PAGE = 500

async function listAll<T>(api: ApiClient, key: 'packages' | 'workflows'): Promise<T[]> {
  const all: T[] = []
  for (let page = 1; ; page++) {
    const query = { page, per_page: PER_PAGE }
    const reply = await api.get<Record<typeof key, T[]> & { total: number }>(`/${key}`, { query })
    all.push(...reply[key])
    if (page * PER_PAGE >= reply.total) return all
  }
}

const sentences = (...parts: (string | false)[]): string => parts.filter(Boolean).join('\n\n')

function functionTarget(api: ApiClient, pkg: PackageView, fn: FunctionView): Target {
  // By the package and not the version, so that a live folder is looked at again first.
  const route = apiPath`/packages/${pkg.id}/functions/${fn.name}`
  const about = pkg.description && pkg.description !== fn.description ? ` ${pkg.description}` : ''
  return {
    kind: 'job',
    id: route,
    title: `${pkg.title ?? pkg.name}: ${fn.name}`,
    description: sentences(
      fn.description,
      `Function ${fn.name} of the package ${pkg.name}, version ${fn.version}.${about}`,
      pkg.report_overall === 'fail' && 'Warning: this version fails its own checks.',
    ),
    ...fn.ports,
    acceptsUnknownInputs: fn.accepts_unknown_inputs,
    uploadRoute: `${route}/uploads`,
    async start(payload, file_inputs) {
      const { job_id } = await api.post<AcceptedJob>(`${route}/execute`, { body: { payload, file_inputs } })
      return apiPath`/jobs/${job_id}`
    },
  }
}

async function workflowTarget(api: ApiClient, workflow: WorkflowView): Promise<Target> {
  const { id, version, signature } = await api.get<WorkflowVersion>(
    apiPath`/workflow-versions/${workflow.id}`,
  )
  return {
    kind: 'run',
    id: workflow.id,
    title: workflow.name,
    description: sentences(workflow.description, `The workflow ${workflow.slug}, version ${version}.`),
    inputs: signature.inputs,
    outputs: signature.outputs,
    acceptsUnknownInputs: false,
    uploadRoute: '/workflow-uploads',
    async start(inputs, file_inputs) {
      const run = await api.post<RunView>(apiPath`/workflows/${id}/runs`, { body: { inputs, file_inputs } })
      return apiPath`/workflow-runs/${run.id}`
    },
  }
}

/** All that the caller's lists show. */
export async function readCatalogue(api: ApiClient): Promise<Offer> {
  const [me, packages, workflows] = await Promise.all([
    api.get<{ preferred_username: string }>('/auth/me'),
    listAll<PackageView>(api, 'packages'),
    listAll<WorkflowView>(api, 'workflows'),
  ])
  const other = (owner: string): string | null => (owner === me.preferred_username ? null : owner)
  const catalogue: Catalogue = new Map()
  const sources: Sources = new Map()
  for (const pkg of packages) {
    for (const fn of pkg.functions) {
      const name = toolName(other(pkg.owner), pkg.name, fn.name)
      catalogue.set(name, async () => functionTarget(api, pkg, fn))
      sources.set(name, [pkg.title, pkg.description, pkg.report_overall, fn])
    }
  }
  for (const workflow of workflows) {
    if (workflow.latest_version === null) continue
    const name = toolName(other(workflow.owner), null, workflow.slug)
    catalogue.set(name, () => workflowTarget(api, workflow))
    sources.set(name, [workflow.id, workflow.name, workflow.description, workflow.latest_version])
  }
  const faults = packages.flatMap(({ name, error }) => (error ? `${name} does not load: ${error}` : []))
  return { catalogue, sources, faults }
}
