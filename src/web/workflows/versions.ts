import type { FunctionView } from '../../api/schemas/packages'
import type { WorkflowVersion } from '../../api/schemas/workflows'
import { ApiError, apiPath } from '../../client/api-client'
import type { Graph, Lookup, Signature } from '../../model/workflows/graph'
import { api } from '../api/client'
import { fetchVersion } from './api'

export function signatureOfFunction(fn: FunctionView): Signature {
  return {
    id: fn.id,
    name: fn.name,
    reference: `${fn.package_name}@${fn.version}/${fn.name}`,
    portsDeclared: fn.io_spec !== null,
    ...fn.ports,
  }
}

/** The versions that a page has met. They never change, so it only grows, and undo needs no request. */
export class KnownVersions implements Lookup {
  readonly functions = new Map<string, FunctionView>()
  readonly workflows = new Map<string, WorkflowVersion>()

  constructor(readonly workflowId?: string) {}

  function(id: string): Signature | undefined {
    const fn = this.functions.get(id)
    return fn && signatureOfFunction(fn)
  }

  workflow(id: string): WorkflowVersion['signature'] | undefined {
    return this.workflows.get(id)?.signature
  }

  /** Fetches what `graph` pins. A version that is gone stays unknown, for the report to name. */
  async learn({ nodes }: Graph): Promise<void> {
    const functions = nodes.flatMap((node) => (node.node_kind === 'function' ? node.function_version_id : []))
    const workflows = nodes.flatMap((node) => (node.node_kind === 'workflow' ? node.workflow_version_id : []))
    await Promise.all([
      fetchMissing(this.functions, functions, (id) => api.get(apiPath`/function-versions/${id}`)),
      fetchMissing(this.workflows, workflows, fetchVersion),
    ])
  }
}

async function fetchMissing<T extends { id: string }>(
  known: Map<string, T>,
  ids: string[],
  fetchOne: (id: string) => Promise<T>,
): Promise<void> {
  const missing = [...new Set(ids)].filter((id) => !known.has(id))
  await Promise.all(
    missing.map(async (id) => {
      try {
        const version = await fetchOne(id)
        known.set(version.id, version)
      } catch (error) {
        if (!(error instanceof ApiError && error.status === 404)) throw error
      }
    }),
  )
}
