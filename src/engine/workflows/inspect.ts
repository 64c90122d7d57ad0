import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import type { Graph, Lookup, Signature, WorkflowSignature } from '../../model/workflows/graph'
import { planOf } from '../../model/workflows/plan'
import { pinnedVersions, readGraph } from '../../model/workflows/read-graph'
import { type GraphReport, problemsOf } from '../../model/workflows/report'
import { validateGraph } from '../../model/workflows/validate'
import { isId } from '../../store/schema'
import type { Planned } from '../../store/workflows/versions'
import type { Runnable } from '../packages/registry'
import type { WorkflowContext } from './step'

interface Pinned {
  lookup: Lookup
  /** The packages and workflows that the versions belong to. */
  pinnedIds: string[]
}

/** For a graph that names versions by id, and so has not been checked against its author's rights. */
export interface Permission {
  caller: Caller
  /** Throws a `Refusal` for a version that the caller may not run. */
  findWorkflow(versionId: string): Promise<unknown>
}

/** A graph that is valid, ready to be saved or run. */
export interface SoundGraph extends Planned, Pinned {}

export interface Inspection {
  report: GraphReport
  /** Null unless the report is valid. */
  sound: SoundGraph | null
}

export function signatureOfFunction({ version, fn }: Runnable): Signature {
  const { name, inputs, outputs, portsDeclared } = fn
  const reference = `${version.definition.name}@${version.version}/${name}`
  return { id: version.functionIds.get(name) ?? '', name, reference, inputs, outputs, portsDeclared }
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error
}

/** Fetches the versions that a graph pins. It takes anything. Those that `may` turns down are unknown. */
export async function fetchPinned(
  { store, registry, settings }: WorkflowContext,
  graph: unknown,
  may?: Permission,
): Promise<Pinned> {
  const wanted = pinnedVersions(graph, settings.limits)
  const functions = new Map<string, Signature>()
  const workflows = new Map<string, WorkflowSignature>()
  const pinnedIds = new Set<string>()
  for (const id of wanted.functions.filter(isId)) {
    const found = await registry.functionById(id, may?.caller).catch(unlessRefused)
    if (!found) continue
    functions.set(id, signatureOfFunction(found))
    pinnedIds.add(found.version.packageId)
  }
  for (const id of wanted.workflows.filter(isId)) {
    const version = await store.workflowVersions.get(id)
    if (!version || !(await store.workflows.byId(version.workflowId))) continue
    if (may && !(await may.findWorkflow(id).catch(unlessRefused))) continue
    workflows.set(id, version.signature)
    pinnedIds.add(version.workflowId)
  }
  const lookup: Lookup = { function: (id) => functions.get(id), workflow: (id) => workflows.get(id) }
  return { lookup, pinnedIds: [...pinnedIds] }
}

/** Validates a graph, and plans it if it is valid. `workflowId` is the workflow that it must not contain. */
export async function inspect(
  context: WorkflowContext,
  given: unknown,
  workflowId?: string,
  may?: Permission,
): Promise<Inspection> {
  const { limits } = context.settings
  const pinned = await fetchPinned(context, given, may)
  const report = validateGraph(given, { ...pinned.lookup, workflowId }, limits)
  if (!report.valid) return { report, sound: null }
  const graph: Graph = readGraph(given, limits).graph
  return { report, sound: { ...pinned, graph, plan: planOf(graph, pinned.lookup, limits) } }
}

/** Refuses a graph that is not valid, with its report. */
export function soundOrRefuse({ report, sound }: Inspection): SoundGraph {
  if (sound) return sound
  const { message, problems } = Refusal.ofProblems(problemsOf(report))
  throw new Refusal('conflict', `The workflow is not valid. ${message}`, { problems, extra: report })
}
