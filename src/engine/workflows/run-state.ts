import { messageOf, Refusal } from '../../model/refusal'
import { getOwn, setOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import { carry } from '../../model/workflows/carry'
import type { Plan, PlanEdge, PlanFunction, PlanNode, PlanWorkflow } from '../../model/workflows/plan-types'
import type { NodeState, RunEnding, RunFailure } from '../../store/workflows/run-record'

/** A node that has all its inputs, and needs work done. */
export interface Call<Node = PlanFunction | PlanWorkflow> {
  node: Node
  given: Values
}

export const hasSettled = ({ status }: NodeState): boolean => status !== 'pending' && status !== 'running'

/** All that is wrong, on one line. */
export function reasonOf(error: unknown): string {
  const problems = error instanceof Refusal ? error.problems : []
  return problems.map(({ message }) => message).join(' ') || messageOf(error)
}

/**
 * Where a run stands, and what can start next. It does no I/O, and decides about a node only when all that
 * feed it have settled, so the same results lead to the same states in whatever order they come. That is
 * what lets a run be rebuilt from the rows of its jobs.
 */
export class RunState {
  readonly nodes = new Map<string, NodeState>()
  private readonly fed = new Map<string, PlanNode[]>()
  private readonly unsettledFeeds = new Map<PlanNode, number>()
  private readonly ready = new Set<PlanNode>()
  private unsettled: number
  private failure: RunFailure | null = null

  constructor(
    plan: Plan,
    /** What the input nodes give. */
    private readonly inputs: Values,
    private readonly onChange?: (key: string) => void,
  ) {
    this.unsettled = plan.nodes.length
    for (const node of plan.nodes) {
      const feeds = node.edges.filter((edge) => this.nodes.has(edge.source_node_key))
      for (const edge of feeds) this.fed.getOrInsert(edge.source_node_key, []).push(node)
      this.nodes.set(node.key, { status: 'pending' })
      if (feeds.length === 0) this.ready.add(node)
      else this.unsettledFeeds.set(node, feeds.length)
    }
  }

  get hasEnded(): boolean {
    return this.unsettled === 0
  }

  /** Settles the nodes that need no work, and hands out each of the others once. */
  *takeCalls(): Generator<Call> {
    for (const node of this.ready) {
      this.ready.delete(node)
      const decided = this.decide(node)
      if ('given' in decided) yield decided
      else this.set(node.key, decided)
    }
  }

  set(key: string, state: NodeState): void {
    this.nodes.set(key, state)
    this.onChange?.(key)
    if (!hasSettled(state)) return
    this.unsettled--
    if (state.status === 'failed') this.failure ??= { nodeKey: key, message: `${key} failed: ${state.error}` }
    for (const node of this.fed.get(key) ?? []) {
      const left = (this.unsettledFeeds.get(node) ?? 0) - 1
      this.unsettledFeeds.set(node, left)
      if (left === 0) this.ready.add(node)
    }
  }

  /** A cancel that came too late to stop anything changes nothing. */
  ending(cancelled: boolean): RunEnding {
    const { failure, nodes: nodeStates } = this
    const cutShort = nodeStates.values().some(({ status }) => status === 'cancelled')
    return {
      status: cancelled && cutShort ? 'cancelled' : failure ? 'failed' : 'completed',
      failure,
      nodeStates,
    }
  }

  private decide(node: PlanNode): Call | NodeState {
    const taken = node.edges.filter((edge) => !this.isSkipped(edge))
    const needed = node.kind === 'merge' ? 1 : node.edges.length
    if (taken.length < needed) return { status: 'skipped' }
    if (taken.some((edge) => (this.nodes.get(edge.source_node_key)?.status ?? 'success') !== 'success'))
      return { status: 'cancelled' }
    const given: Values = 'constants' in node ? { ...node.constants } : {}
    try {
      for (const edge of taken) {
        const value = carry(this.valueAt(edge), edge)
        if (value !== undefined) setOwn(given, edge.target_port, value)
      }
    } catch (error) {
      return { status: 'failed', error: reasonOf(error) }
    }
    if (node.kind === 'function' || node.kind === 'workflow') return { node, given }
    return node.kind === 'if' ? branch(given) : merge(given)
  }

  private isSkipped({ source_node_key, output }: PlanEdge): boolean {
    const source = this.nodes.get(source_node_key)
    return source?.status === 'skipped' || (source?.untaken?.includes(output) ?? false)
  }

  private valueAt({ source_node_key, output }: PlanEdge): Value | undefined {
    const source = this.nodes.get(source_node_key)
    return source ? getOwn(source.outputs ?? {}, output) : getOwn(this.inputs, source_node_key)
  }
}

function branch({ condition, value }: Values): NodeState {
  if (typeof condition !== 'boolean')
    return { status: 'failed', error: 'condition needs true or false, but what feeds it gave no value.' }
  const [side, other] = condition ? ['then', 'else'] : ['else', 'then']
  return { status: 'success', outputs: value === undefined ? {} : { [side]: value }, untaken: [other] }
}

function merge({ a, b }: Values): NodeState {
  if (a !== undefined && b !== undefined) {
    // Choosing one would silently drop a result.
    const error =
      'Both a and b have a value. A merge needs one of them to be skipped: feed them from the two sides of an if.'
    return { status: 'failed', error }
  }
  const value = a === undefined ? b : a
  return { status: 'success', outputs: value === undefined ? {} : { value } }
}
