import type { NamedValue } from '../../model/compare/compare-values'
import { counted } from '../../model/wording'
import type { PlanNode } from '../../model/workflows/plan-types'
import type { Store } from '../../store/store'
import type { Run } from '../../store/workflows/run-record'
import { nodeOutputs, type RunCalculation, runCalculation } from '../calculations/calculation'
import { filesIn } from '../workflows/file-values'
import type { WorkflowContext } from '../workflows/step'
import { type Block, heading, MOST, paragraph, type Room, smallPrint } from './blocks'
import { inputSection, NO_SANDBOX, pictureBlocks } from './job-note'
import { nodeInputBlocks } from './node-inputs'
import { statement } from './provenance'
import { briefly, NODE_ENDINGS, runGraph, stateOf, whatRuns } from './run-graph'
import { outputBlocks } from './values'

/** The runs whose jobs count for this one: itself, those that it resumes, and those of its workflow nodes. */
async function runIdsOf(store: Store, run: Run): Promise<string[]> {
  const ids = [run.id, ...(await store.runs.resumedBy(run))]
  for (const { runId } of run.nodeStates?.values() ?? []) {
    const nested = runId && (await store.runs.get(runId))
    if (nested) ids.push(...(await runIdsOf(store, nested)))
  }
  return ids
}

export async function runStatements(store: Store, { record }: RunCalculation): Promise<Block[]> {
  const jobs = await store.childJobs.runFacts(await runIdsOf(store, record))
  const cached = jobs.filter(({ cachedFrom }) => cachedFrom).length
  const open = jobs.filter(({ sandboxed }) => sandboxed === false).length
  const of = `of this run's ${counted(jobs.length, 'job')}`
  return [
    record.version === null &&
      'This is a draft: it was run from a file, and is not a saved version of a workflow.',
    record.resumedFrom &&
      `This run resumes run ${record.resumedFrom}, and keeps the jobs that completed there.`,
    cached > 0 && `The result of ${cached} ${of} came from the cache.`,
    open > 0 && `${open} ${of} ran ${NO_SANDBOX}.`,
  ].flatMap((text) => (text ? statement('warn', text) : []))
}

/** A file stands by its name here, and by its hash under Files. */
function outputsOf(run: RunCalculation, node: PlanNode): NamedValue[] {
  return nodeOutputs(run.record, node).map((output) =>
    filesIn(output.value, output.port?.type).length > 0
      ? { name: output.name, value: briefly(output) }
      : output,
  )
}

export async function runSections(
  context: WorkflowContext,
  run: RunCalculation,
  room: Room,
): Promise<Block[]> {
  const results = run.plan.nodes
    .filter(({ terminal }) => terminal)
    .flatMap((node) =>
      outputsOf(run, node).map((output) => ({ ...output, name: `${node.key}.${output.name}` })),
    )
  const outputs =
    run.record.status === 'completed'
      ? await outputBlocks(results, { room, level: 3 })
      : [paragraph('None: the run did not complete. What its nodes gave until then is under Nodes.')]
  return [
    ...(await inputSection(run, room)),
    heading(2, 'Outputs'),
    ...(outputs.length > 0 ? outputs : [paragraph('None.')]),
    ...(await pictureBlocks(context.store, run, room)),
    heading(2, 'Graph'),
    await runGraph(run),
    heading(2, 'Nodes'),
    ...(await new NodeWriter(context, room).nodesOf(run, '')),
  ]
}

/** Writes up the nodes of a run, with those of its workflow nodes, until the note has its share. */
class NodeWriter {
  private left = MOST.detailedNodes

  constructor(
    private readonly context: WorkflowContext,
    private readonly room: Room,
  ) {}

  async nodesOf(run: RunCalculation, within: string): Promise<Block[]> {
    const blocks: Block[] = []
    for (const [index, node] of run.plan.nodes.entries()) {
      if (this.left-- <= 0) {
        const rest = counted(run.plan.nodes.length - index, 'more node')
        return [...blocks, smallPrint(`Left out of this note: ${rest} of ${run.reference}.`)]
      }
      blocks.push(...(await this.node(run, node, within + node.key)))
    }
    return blocks
  }

  private async node(run: RunCalculation, node: PlanNode, path: string): Promise<Block[]> {
    const { context, room } = this
    const { status, jobId, runId, items, attempts = 1, error } = stateOf(run, node.key)
    const job = jobId ? await context.store.jobs.get(jobId) : undefined
    const nested = runId ? await context.store.runs.get(runId) : undefined
    const told = [
      `${whatRuns(node)}, ${NODE_ENDINGS[status]}.`,
      jobId && `Job ${jobId}${attempts > 1 ? `, try ${attempts}` : ''}.`,
      job?.run?.cachedFrom && `From the cache: the result of job ${job.run.cachedFrom}.`,
      runId && `Run ${runId}.`,
      items && `One job for each item: ${items.done} of ${items.total} completed.`,
    ]
    const hasRun = status === 'success' || status === 'failed'
    const inner = nested && (await runCalculation(context, nested))
    return [
      heading(3, node.label && node.label !== node.key ? `${path}: ${node.label}` : path),
      smallPrint(told.filter(Boolean).join(' ')),
      ...(error ? [statement('bad', error)] : []),
      ...(hasRun
        ? await room.fit(`What ${path} took`, () => nodeInputBlocks(run, node, (job ?? nested)?.inputs))
        : []),
      ...(await room.fit(`What ${path} gave`, () => outputBlocks(outputsOf(run, node), { room, level: 4 }))),
      ...(inner ? await room.fit(`The graph of ${path}`, async () => [await runGraph(inner)]) : []),
      ...(inner ? await this.nodesOf(inner, `${path} / `) : []),
    ]
  }
}
