import { DEFAULT_LIMITS, describeLimit, type Limits } from '../limits'
import { quoteBrackets } from '../quote-brackets'
import { quote } from '../wording'
import { readYaml, type YamlEntry } from '../yaml'
import { type Graph, type Lookup, SLUG, SLUG_RULE } from './graph'
import { readGraph, tooManyNodes } from './read-graph'
import { addFinding, FINDING_KINDS, type GraphReport } from './report'
import { validateGraph } from './validate'
import { type Entries, YamlForm } from './yaml-form'
import { type FileNode, readInput, readNode } from './yaml-nodes'
import { readPositions, withPositions } from './yaml-positions'
import { FileVersions, type Resolver } from './yaml-versions'

export type { Resolver } from './yaml-versions'

const TOP_FIELDS = ['workflow', 'name', 'description', 'inputs', 'nodes', 'positions']

export interface WorkflowFromYaml {
  slug: string | null
  name: string | null
  description: string | null
  /** Null when the file is malformed. A graph that is only invalid is given, so that it can be mended. */
  graph: Graph | null
  /** Knows the versions that the graph pins. */
  lookup: Lookup
  /** The graph's whole report. Its findings name their lines. */
  report: GraphReport
}

/** Reads and validates a workflow file. Whatever the text, the answer is a report. */
export async function graphFromYaml(
  written: string,
  resolver: Resolver,
  limits: Limits = DEFAULT_LIMITS,
): Promise<WorkflowFromYaml> {
  const isTooLarge = written.length > limits.manifestBytes
  const text = isTooLarge ? '' : written.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')
  const form = new YamlForm()
  const versions = new FileVersions(resolver, form)
  if (isTooLarge)
    form.complain({ line: 1 }, `The file is larger than ${describeLimit(limits, 'manifestBytes')}.`)
  const top = isTooLarge ? undefined : readTop(text, form, limits)
  const file = {
    slug: top ? readSlug(top.get('workflow'), form) : null,
    name: form.text(top?.get('name')) ?? null,
    description: form.text(top?.get('description')) ?? null,
    graph: null,
    lookup: versions.lookup,
    report: form.report,
  }
  const [inputs, others] = [form.mapping(top?.get('inputs')), form.mapping(top?.get('nodes'))]
  if (inputs.size + others.size > limits.workflowNodes) {
    addFinding(form.report, 'too_many_nodes', { reason: tooManyNodes(inputs.size + others.size, limits) })
    return file
  }
  const parts = [...inputs.values()].map((entry) => readInput(entry, form, limits))
  for (const entry of others.values()) parts.push(await readNode(entry, form, versions))
  const positions = readPositions(top?.get('positions'), form)
  if (file.slug === null || form.report.malformed.length > 0) return file

  versions.lookup.workflowId = await resolver.workflowId?.(file.slug)
  const given = { nodes: parts.map(({ node }) => node), edges: parts.flatMap(({ edges }) => edges) }
  addWithLines(validateGraph(given, versions.lookup, limits), parts, form.report)
  const { graph, report: shape } = readGraph(given, limits)
  return { ...file, graph: shape.valid ? withPositions(graph, positions) : null }
}

function readTop(text: string, form: YamlForm, limits: Limits): Entries | undefined {
  const { root, problems } = readYaml(quoteBrackets(text), limits)
  for (const problem of problems) form.complain(problem, problem.message)
  if (!root) return undefined
  if (root.kind === 'map') return form.mapping({ key: 'The file', line: 1, node: root }, TOP_FIELDS)
  return form.complain(root, 'This is no workflow file. One has "workflow: SLUG", "inputs" and "nodes".')
}

function readSlug(entry: YamlEntry | undefined, form: YamlForm): string | null {
  const slug = form.text(entry)
  if (slug !== undefined && SLUG.test(slug)) return slug
  const reason = slug === undefined ? 'The file needs a line "workflow: SLUG"' : `${quote(slug)} is no slug`
  return form.complain(entry ?? { line: 1 }, `${reason}. ${SLUG_RULE}.`) ?? null
}

function addWithLines(found: GraphReport, parts: FileNode[], report: GraphReport): void {
  const byKey = new Map(parts.map((part) => [part.node.node_key, part]))
  for (const kind of FINDING_KINDS) {
    // The resolver has said why, in the file's own words.
    if (kind === 'unknown_function_versions' || kind === 'unknown_workflow_versions') continue
    for (const finding of found[kind]) {
      const part = byKey.get(finding.edge?.target_node_key ?? finding.node_key ?? '')
      const line = part?.portLines.get(finding.edge?.target_port ?? finding.port ?? '') ?? part?.line
      addFinding(report, kind, line === undefined ? finding : { ...finding, line })
    }
  }
}
