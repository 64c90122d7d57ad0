import { graphFromYaml, type Resolver, type WorkflowFromYaml } from '../../model/workflows/from-yaml'
import type { GraphReport } from '../../model/workflows/report'
import { graphToYaml, isSameGraph } from '../../model/workflows/to-yaml'
import { withOwners } from '../access/with-owners'
import { fetchPinned, type Inspection, inspect, signatureOfFunction, soundOrRefuse } from './inspect'
import type { WorkflowContext } from './step'
import type { SavedWorkflow, Workflows } from './workflows'

type Context = WorkflowContext & { workflows: Workflows }

export type InspectedFile = Omit<WorkflowFromYaml, 'lookup'> & Inspection

export interface Imported extends SavedWorkflow {
  report: GraphReport
  /** The newest version was this graph already. */
  unchanged: boolean
}

/** Whatever the text, the answer is a report. Its names mean what they mean to `user`; its own slug is `owner`'s. */
export async function inspectFile(
  context: Context,
  yaml: string,
  user: string,
  owner = user,
): Promise<InspectedFile> {
  const { registry, workflows, store, settings } = context
  const withVersion = (name: string, version: string | number | null): string =>
    version === null ? name : `${name}@${version}`
  const resolver: Resolver = {
    function: async ({ package: name, version, name: fn }) =>
      signatureOfFunction(await registry.findFunction(withVersion(name, version), fn, user)),
    workflow: async ({ slug, version }) =>
      (await workflows.findVersion(withVersion(slug, version), user)).version.signature,
    workflowId: async (slug) => (await store.workflows.bySlug(owner, slug))?.id,
  }
  const { lookup: _, ...file } = await graphFromYaml(yaml, resolver, settings.limits)
  if (!file.report.valid) return { ...file, sound: null }
  const { report, sound } = await inspect(context, file.graph)
  // The file's own report is the one whose findings name their lines.
  return { ...file, sound, report: sound ? file.report : report }
}

/** Saves a file as the next version of the workflow that it names, which is made if need be. */
export async function importFile(
  context: Context,
  yaml: string,
  user: string,
  owner = user,
): Promise<Imported> {
  const { workflows, store } = context
  await context.registry.opened()
  const file = await inspectFile(context, yaml, user, owner)
  const sound = soundOrRefuse(file)
  const workflow = await workflows.change(await workflows.ensure(owner, file.slug ?? '', user), {
    name: file.name ?? undefined,
    description: file.description ?? undefined,
    isArchived: false,
  })
  const newest = workflow.latestVersionId && (await store.workflowVersions.get(workflow.latestVersionId))
  if (newest && isSameGraph(newest.graph, sound.graph, sound.lookup))
    return { workflow, version: newest, report: file.report, unchanged: true }
  return { ...(await workflows.save(workflow, sound, user)), report: file.report, unchanged: false }
}

export async function exportFile(
  context: Context,
  { workflow, version }: SavedWorkflow,
  positions: boolean,
): Promise<string> {
  const { lookup } = await fetchPinned(context, version.graph)
  const named = await withOwners(context, version.graph, lookup)
  return graphToYaml({ ...workflow, graph: version.graph }, named, { positions })
}
