import { expect, test } from 'bun:test'
import fc from 'fast-check'
import type { Plan } from '../../model/workflows/plan-types'
import { type Call, RunState } from './run-state'

const PORTS = { function: ['p', 'q'], if: ['condition', 'value'], merge: ['a', 'b'] }

/** Each node is fed by the input or by earlier nodes, and a function gives a boolean or fails (null). */
const drafts = fc.array(
  fc.record({
    kind: fc.constantFrom('function', 'function', 'if', 'merge'),
    feeds: fc.tuple(fc.nat(), fc.nat()),
    sides: fc.tuple(fc.constantFrom('then', 'else'), fc.constantFrom('then', 'else')),
    gives: fc.constantFrom(true, true, false, false, null),
  }),
  { maxLength: 25, size: 'max' },
)

function planOf(nodes): Plan {
  const edge = (index: number, { feeds, sides }, port: number) => {
    const source = (feeds[port] % (index + 1)) - 1
    const output = nodes[source]?.kind === 'if' ? sides[port] : 'value'
    return { source_node_key: source < 0 ? 'input' : String(source), output, pick: [], conversion: null }
  }
  return {
    nodes: nodes.map((node, index) => ({
      key: String(index),
      kind: node.kind,
      edges: PORTS[node.kind].map((target_port, port) => ({ ...edge(index, node, port), target_port })),
    })),
  }
}

function play(nodes, choose: (count: number) => number) {
  const state = new RunState(planOf(nodes), { input: true })
  const open: Call[] = [...state.takeCalls()]
  const called: string[] = []
  while (open.length > 0) {
    expect(state.hasEnded).toBe(false)
    const [{ node }] = open.splice(choose(open.length), 1)
    const value = nodes[Number(node.key)].gives
    called.push(node.key)
    state.set(
      node.key,
      value === null ? { status: 'failed', error: 'no' } : { status: 'success', outputs: { value } },
    )
    open.push(...state.takeCalls())
  }
  expect(state.hasEnded).toBe(true)
  expect(new Set(called).size).toBe(called.length)
  return { nodes: state.nodes, status: state.ending(false).status }
}

test('a run ends in the same states in whatever order its jobs end', () => {
  fc.assert(
    fc.property(drafts, fc.infiniteStream(fc.nat()), (nodes, picks) => {
      expect(play(nodes, (count) => picks.next().value % count)).toEqual(play(nodes, () => 0))
    }),
    { seed: 5, numRuns: 300 },
  )
})

test('a failure at the head of a long chain cancels all of it', () => {
  const chain = Array.from({ length: 50_000 }, (_, index) => ({
    kind: 'function',
    feeds: [index, index],
    gives: null,
  }))
  const { nodes, status } = play(chain, () => 0)
  expect([status, nodes.get('0'), nodes.get('49999')]).toEqual([
    'failed',
    { status: 'failed', error: 'no' },
    { status: 'cancelled' },
  ])
})
