import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { graphFromYaml } from './from-yaml'
import {
  call,
  declare,
  gives,
  graph,
  IF,
  lookup,
  MERGE,
  nest,
  reasonsIn,
  resolver,
} from './graphs.test-support'
import { readGraph } from './read-graph'
import { problemsOf } from './report'
import { graphToYaml } from './to-yaml'

declare({ d: 'Length@mm', grade: 'String?', forces: 'list[Force]?' }, { stress: 'Stress' }, { name: 'bolt' })
const NESTED = nest('inner', graph({ a: gives('Float') }))

const FILE = `workflow: bolts
name: Bolts
inputs:
  sizes:
    type: list[Length]
    unit: mm
    default: [ 10, 0.5 in ]
  "1.5":
    type: Boolean
nodes:
  bolt:
    function: kit@1.0.0/bolt
    for_each: [ d ]
    retries: 2
    with:
      d: inputs.sizes
    constants:
      grade: "8.80"
  gate:
    kind: if
    with:
      condition: { node: "1.5", port: value }
      value: bolt.stress
  inner:
    workflow: inner@1
`

const read = (text) => graphFromYaml(text, resolver)
const messages = async (text) => problemsOf((await read(text)).report).map(({ message }) => message)

test('a file is written as it was read, with defaults for what it leaves out', async () => {
  const file = await read(FILE)
  expect(reasonsIn(file.report)).toEqual({})
  expect(file.graph.nodes[2].constants).toEqual({ grade: '8.80', forces: null })
  expect(graphToYaml(file, file.lookup, { positions: false })).toBe(FILE)
  const reordered = { ...file, graph: { ...file.graph, edges: file.graph.edges.toReversed() } }
  expect(graphToYaml(reordered, file.lookup, { positions: false })).toBe(FILE)
  expect(new Set(file.graph.nodes.map((node) => `${node.position_x} ${node.position_y}`)).size).toBe(5)
})

test('the short and the untidy forms give the same graph', async () => {
  const untidy = FILE.replace(
    /sizes:\n.*\n.*\n.*/,
    'sizes: { type: list[Length], unit: mm, default: [10, 0.5 in] }',
  )
    .replace('"1.5":\n    type: Boolean', '1.5: Boolean')
    .replace('"8.80"', '8.80')
    .replace('[ d ]', 'd')
    .replaceAll(/@[\d.]+/g, '')
  expect((await read(`\uFEFF${untidy.replaceAll('\n', '\r\n')}`)).graph).toEqual((await read(FILE)).graph)
})

test.each([
  ['workflow: bolts', 'workflow: My Bolts', 'Line 1: "My Bolts" is no slug.'],
  ['unit: mm', 'units: mm', 'Line 6: "sizes" takes no "units". Did you mean "unit"?'],
  ['10, 0.5 in', '10,5 mm', 'Line 7: "10,5 mm" may be one number or two.'],
  ['10, 0.5 in', '1e-400', 'Line 7: 1e-400 is too small for a number.'],
  ['0.5 in', '5 kN', 'Line 4: The default of sizes[1] needs a Length, but 5 kN is a Force.'],
  ['kit@1.0.0', 'kit@2.0.0', 'Line 12: "bolt" cannot use "kit@2.0.0/bolt". There is no such thing.'],
  ['inputs.sizes', '12.5 mm', 'Line 16: "d" needs a source'],
  ['inputs.sizes', 'inputs.size', 'Line 16: size.value → bolt.d: There is no node "size".'],
  ['grade: "8.80"', 'forces: [2 mm]', 'Line 18: bolt.forces[0] needs a Force'],
  ['retries: 2', 'retries: many', 'Line 11: Node "bolt" needs a whole number from 0 to 10 as its retries'],
  ['kind: if', 'kind: loop', 'Line 20: The node "gate" needs exactly one of'],
  ['  inner:', '  bolt:', 'Line 24: "bolt" is already given on line 11.'],
  ['  inner:', '  sizes:', 'Line 24: Two nodes have the key "sizes".'],
  [
    'workflow: bolts',
    'workflow: inner',
    'Line 24: "inner" uses inner@1, which is or holds a version of this workflow.',
  ],
  ['[ d ]', '[ d', 'Line 13: This is not valid YAML'],
])('%s written as %s is named with its line', async (right, wrong, message) => {
  expect(await messages(FILE.replace(right, wrong))).toEqual([expect.stringContaining(message)])
})

test('a mangled file gets a report', async () => {
  const scraps = fc.constantFrom(
    '',
    '[',
    '{',
    ': ',
    '\n',
    '- ',
    '*a',
    '&a ',
    '<<: ',
    '~',
    '"',
    '.',
    '\t',
    '[1]',
    '{}',
  )
  const cut = fc.tuple(fc.nat(FILE.length), fc.nat(30), scraps)
  const property = fc.asyncProperty(fc.array(cut, { minLength: 1, maxLength: 3 }), async (cuts) => {
    const text = cuts.reduce(
      (rest, [at, length, scrap]) => rest.slice(0, at) + scrap + rest.slice(at + length),
      FILE,
    )
    const { graph: found, report } = await read(text)
    if (found === null) expect(report.valid).toBe(false)
  })
  await fc.assert(property, { seed: 3, numRuns: 1000 })
})

test('export then import gives the same graph', async () => {
  const odd = [
    'inputs',
    'value',
    'a.b',
    '1',
    '1.5',
    '007',
    '1e3',
    'null',
    'true',
    '<<',
    '__proto__',
    '~',
    'a: b',
    ' x',
    '.',
    'l[0]',
  ]
  const name = fc.oneof(fc.constantFrom(...odd), fc.string({ minLength: 1, maxLength: 6 }))
  const text = fc.oneof(
    name,
    fc.string({ unit: 'binary', maxLength: 6 }),
    fc.constantFrom('a\nb\n', '\u0085', ''),
  )
  const number = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(1e20, -0, 0.1))
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(text, number, fc.boolean(), fc.constant(2n ** 64n + 1n)),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(name, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    ),
  }))
  const spec = fc.record(
    {
      type_expr: fc.constantFrom('Object', 'list[Force]', { type: 'Length' }),
      default: value,
      label: text,
      description: text,
      required: fc.boolean(),
    },
    { requiredKeys: ['type_expr'] },
  )
  const anything = declare({ x: 'Object', y: 'Object?' }, { out: 'Float' })
  const kind = fc.oneof(
    spec.map((input_spec) => ({ node_kind: 'input', input_spec })),
    fc
      .tuple(value, fc.option(value), fc.nat(3))
      .map(([x, y, retries]) => call(anything, { constants: { x, y }, retries })),
    fc.constantFrom(IF, MERGE, NESTED),
  )
  const place = fc.record({
    node_key: name,
    position_x: number,
    position_y: number,
    custom_label: fc.option(text),
  })
  const nodes = fc.uniqueArray(
    fc.tuple(place, kind).map(([common, own]) => ({ ...common, ...own })),
    { selector: (node) => node.node_key, minLength: 1, maxLength: 5 },
  )
  const wires = fc.uniqueArray(fc.tuple(fc.nat(), fc.oneof(name, fc.constant('value.F')), fc.nat(), name), {
    selector: (wire) => wire[3],
  })
  const sorted = ({ nodes, edges }) => ({
    nodes: nodes.toSorted((a, b) => (a.node_key < b.node_key ? -1 : 1)),
    edges: edges.toSorted((a, b) => (a.target_port < b.target_port ? -1 : 1)),
  })
  const property = fc.asyncProperty(nodes, wires, async (drawn, links) => {
    const targets = drawn.filter((node) => node.node_kind !== 'input')
    const edges = (targets.length > 0 ? links : []).map(([from, source_port, to, port]) => ({
      source_node_key: drawn[from % drawn.length].node_key,
      source_port,
      target_node_key: targets[to % targets.length].node_key,
      target_port: port === 'y' ? 'yy' : port,
    }))
    const { graph: saved } = readGraph({ nodes: drawn, edges })
    const { graph: imported, report } = await read(graphToYaml({ slug: 'any', graph: saved }, lookup))
    expect(report.malformed).toEqual([])
    expect(sorted(imported)).toEqual(sorted(saved))
  })
  await fc.assert(property, { seed: 4, numRuns: 600 })
})
