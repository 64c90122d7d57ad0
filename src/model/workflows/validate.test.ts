import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { DEFAULT_LIMITS } from '../limits'
import { checkEdge } from './check-edge'
import {
  call,
  declare,
  edge,
  findings,
  gives,
  graph,
  IF,
  input,
  lookup,
  MERGE,
  nest,
  plan,
  takes,
} from './graphs.test-support'
import { planOf } from './plan'
import { readGraph } from './read-graph'
import { validateGraph } from './validate'

const STEP = declare({ x: 'Float' }, { y: 'Float' })
const BOLT = declare({ d: 'Length@mm', pitch: 'Length@mm?' }, { stress: 'Stress' })

function chain(length) {
  const keys = Array.from({ length }, (_, index) => `n${index}`).reverse()
  const nodes = keys.map((key) => [key, call(STEP, key === 'n0' ? { constants: { x: 1 } } : {})])
  return graph(Object.fromEntries(nodes), ...keys.slice(1).map((key, index) => `${key}.y > ${keys[index]}.x`))
}

test('a report always has every list', () => {
  const lists =
    'cycles unconnected_function_inputs invalid_input_node_types subtyping_violations duplicate_target_ports ' +
    'unknown_source_ports unknown_target_ports missing_io_spec unknown_function_versions unknown_nodes warnings'
  const empty = Object.fromEntries(lists.split(' ').map((name) => [name, []]))
  expect(validateGraph({ nodes: [], edges: [] }, lookup)).toMatchObject({ valid: true, ...empty })
  expect(validateGraph(null, lookup)).toMatchObject({ valid: false, ...empty })
})

test('all problems come at once, and none is the echo of another', () => {
  const nodes = {
    x: input('Lenght'),
    y: input('Force', { default: '3 mm' }),
    z: input('Force', { unit: 'mm' }),
    gone: call('nothing'),
    lost: { node_kind: 'workflow', workflow_version_id: 'nothing' },
    bolt: call(BOLT),
    step: call(STEP, { constants: { x: 1 } }),
  }
  const edges = [
    'x.value > bolt.d',
    'gone.a > lost.b',
    'bolt.stres > step.x',
    'y.value.F > step.z',
    'ghost.a > gone.b',
  ]
  expect(findings(graph(nodes, ...edges))).toEqual({
    invalid_input_node_types: [
      'Input "x": "Lenght" is not a known type. Did you mean "Length"?',
      expect.stringContaining('Input "z": mm is not a unit of Force'),
    ],
    invalid_defaults: ['The default of y needs a Force, but 3 mm is a Length.'],
    unknown_function_versions: ['"gone" uses the function version "nothing", which does not exist.'],
    unknown_workflow_versions: ['"lost" uses the workflow version "nothing", which does not exist.'],
    unknown_nodes: ['ghost.a → gone.b: There is no node "ghost".'],
    unknown_source_ports: [
      'bolt.stres → step.x: "bolt" has no output "stres". Did you mean "stress"?',
      'y.value.F → step.z: "y" has no field "F" in value, which is Force. It has none.',
    ],
    unknown_target_ports: ['y.value.F → step.z: "step" has no input "z". It has x.'],
    duplicate_target_ports: [
      'bolt.stres → step.x: That input already has a constant. Remove one of the two.',
    ],
    unconnected_function_inputs: [
      'bolt.pitch needs a Length. Give it an edge or a constant. A null constant leaves it to its default.',
    ],
  })
})

test('constants are converted, and null leaves an input to its default', () => {
  const withConstants = (constants) => graph({ bolt: call(BOLT, { constants }) })
  expect(plan(withConstants({ d: '0.5 in', pitch: null })).nodes[0].constants).toEqual({ d: 12.7 })
  expect(findings(withConstants({ d: null, pitch: '2 kN', dd: 1 })).invalid_constants).toEqual([
    'bolt.d has no default. It needs a Length.',
    'bolt.pitch needs a Length, but 2 kN is a Force.',
    '"bolt" has no input "dd". Did you mean "d"?',
  ])
})

test('for_each names inputs, whose constants are lists of one length', () => {
  const node = call(BOLT, { for_each: ['d', 'pitch', 'd', 'p'], constants: { d: [8, 10], pitch: [1] } })
  expect(findings(graph({ bolt: node })).invalid_for_each).toEqual([
    'The for_each of "bolt" names "d" twice.',
    expect.stringContaining('names "p", which is no input'),
    'The for_each of "bolt" needs lists of equal length, but d has 2 items and pitch has 1 item.',
  ])
})

test('a list of files is no JSON', () => {
  const each = call(declare({ n: 'Integer' }, { out: 'File' }), { for_each: ['n'], constants: { n: [1] } })
  const [reason] = findings(graph({ each, b: takes('Object') }, 'each.out > b.in')).subtyping_violations
  expect(reason).toContain('A file connects only to a file.')
})

test('inferred ports come with the manifest lines that would declare them', () => {
  const id = declare({ sizes: 'list[Float]?' }, {}, { name: 'loose', portsDeclared: false })
  const [{ manifest }] = validateGraph(graph({ a: call(id) }), lookup).missing_io_spec
  expect(Bun.YAML.parse(manifest).functions.loose).toEqual({
    inputs: { sizes: { type: 'list[Float]', required: false } },
    outputs: { result: { type: 'Float' } },
  })
})

test('a workflow cannot contain itself, at any depth or in any version', () => {
  const middle = nest('middle', graph({ first: nest('own', graph({ a: gives('Float') }), 1) }))
  const holder = graph({ outer: nest('outer', graph({ middle })) })
  expect(validateGraph(holder, { ...lookup, workflowId: 'own' }).recursive_workflows).toHaveLength(1)
  expect(validateGraph(holder, { ...lookup, workflowId: 'another' }).valid).toBe(true)
})

test('2,000 nodes in a chain are planned in order, and more are refused', () => {
  expect(plan(chain(2000)).nodes.map(({ key }) => key)).toEqual(
    chain(2000)
      .nodes.map((node) => node.node_key)
      .reverse(),
  )
  expect(findings(chain(2001))).toEqual({
    too_many_nodes: [expect.stringContaining('TOOLCRIB_MAX_WORKFLOW_NODES')],
  })
  const half = nest('half', chain(1000))
  expect(findings(graph({ a: half, b: half })).too_many_nodes[0]).toContain('2,002 nodes')
  expect(validateGraph(chain(50_000), lookup, { ...DEFAULT_LIMITS, workflowNodes: 50_000 }).valid).toBe(true)
})

test('malformed nodes and edges are named', () => {
  const { nodes } = graph({
    a: input('Length', { units: 'mm' }),
    b: { ...IF, retries: 2 },
    d: { ...IF, id: 'of the client', forEach: ['value'] },
    c: { node_kind: 'loop' },
  })
  const { malformed, duplicate_node_keys } = findings({ nodes: [...nodes, nodes[3], 5], edges: [[]] })
  expect(new Set(malformed)).toEqual(
    new Set([
      'Node "a" has the unknown field "units" in its input_spec. Did you mean "unit"?',
      'Node "b" has retries, which only a function takes.',
      'Node "c" needs input, function, if, merge or workflow as its node_kind, but has the text "loop".',
      'Node "d" has the unknown field "forEach". Did you mean "for_each"?',
      'Node 6 must be a mapping, but is 5.',
      'Edge 1 must be a mapping, but is a list of 0 items.',
    ]),
  )
  expect(duplicate_node_keys).toEqual(['Two nodes have the key "c". Rename one.'])
})

test('a new edge is judged with all that lies behind it', () => {
  const nodes = { f: gives('Force'), l: gives('Length@mm'), gate: IF, b: takes('Length') }
  const drawn = graph(nodes, 'gate.then > b.in')
  const check = (text) => checkEdge(drawn, lookup, edge(text))
  expect(check('l.out > b.in')).toEqual({
    allowed: true,
    reason: 'Both are Length.',
    conversion: 'mm → m',
    warning: null,
  })
  expect(check('l.out > gate.value').allowed).toBe(true)
  expect(check('f.out > gate.value').reason).toStartWith(
    'That would break gate.then → b.in: Force does not connect',
  )
  expect(check('b.done > gate.condition').reason).toBe(
    'That would make a cycle: "gate" already leads to "b".',
  )
})

test('cycles agree with the transitive closure, and each path is real', () => {
  const size = 7
  const keys = Array.from({ length: size }, (_, index) => index)
  const closesOnItself = (pairs) => {
    const reach = keys.map((a) => keys.map((b) => pairs.some(([from, to]) => from === a && to === b)))
    for (const via of keys)
      for (const a of keys) for (const b of keys) reach[a][b] ||= reach[a][via] && reach[via][b]
    return keys.some((key) => reach[key][key])
  }
  const end = fc.nat(size - 1)
  const property = fc.property(fc.array(fc.tuple(end, end), { maxLength: 12 }), (pairs) => {
    const nodes = Object.fromEntries(keys.map((key) => [key, MERGE]))
    const { cycles } = validateGraph(graph(nodes, ...pairs.map(([a, b]) => `${a}.value > ${b}.a`)), lookup)
    expect(cycles.length > 0).toBe(closesOnItself(pairs))
    const paths = cycles.map(({ path }) => path.map(Number))
    for (const path of paths) {
      expect(path.at(-1)).toBe(path[0])
      for (let step = 1; step < path.length; step++)
        expect(pairs).toContainEqual([path[step - 1], path[step]])
    }
    // No cycle goes unreported: cutting each that is leaves none.
    expect(
      closesOnItself(pairs.filter(([a, b]) => !paths.some((path) => path[0] === a && path[1] === b))),
    ).toBe(false)
  })
  fc.assert(property, { seed: 1, numRuns: 400 })
})

test('anything gets a report, and what is valid gets a plan', () => {
  const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.bigInt())
  const mostly = (...choices) => fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...choices) }, junk)
  const key = mostly('a', 'b', '__proto__', 'constructor')
  const port = mostly('value', 'value.F', 'a', 'b', 'then', 'condition', 'x', 'y', 'd', '.', 'toString')
  const spec = {
    type_expr: mostly('Torsor', 'Float', 'File', 'list[Length]'),
    unit: mostly(null, 'mm'),
    default: mostly(null),
  }
  const node = fc.record({
    node_key: key,
    node_kind: mostly('input', 'function', 'if', 'merge', 'workflow'),
    input_spec: fc.oneof(fc.record(spec), junk),
    function_version_id: mostly(STEP, BOLT),
    workflow_version_id: mostly(nest('fuzzed', chain(2)).workflow_version_id),
    constants: mostly(null, { x: 1 }, { d: [1] }, JSON.parse('{"__proto__": 1}')),
    for_each: mostly(null, ['d']),
  })
  const link = fc.record({ source_node_key: key, source_port: port, target_node_key: key, target_port: port })
  const graphs = fc.record({
    nodes: fc.array(node, { maxLength: 4 }),
    edges: fc.array(link, { maxLength: 5 }),
  })
  const property = fc.property(fc.oneof({ weight: 9, arbitrary: graphs }, fc.anything()), (value) => {
    const { valid, warnings: _, ...lists } = validateGraph(value, lookup)
    expect(valid).toBe(Object.values(lists).flat().length === 0)
    if (valid) expect(planOf(readGraph(value).graph, lookup).nodes.length).toBeLessThanOrEqual(4)
  })
  fc.assert(property, { seed: 2, numRuns: 3000 })
})
