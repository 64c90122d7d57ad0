import { expect, test } from 'bun:test'
import { changeVersion } from './change-version'
import { BAR, barNode, edge, port, signature } from './editor.test-support'

test('what a version lacks is dropped and named', () => {
  const node = barNode({ for_each: ['length'], constants: { length: [1] } })
  const edges = [edge('a.value', 'bar.force'), edge('bar.stretch', 'b.x'), edge('bar.reaction', 'b.y')]
  const next = signature('next', [port('force', 'Force')], [port('reaction', 'Force')])
  const { graph, dropped } = changeVersion({ nodes: [node], edges }, node, BAR, next)
  expect(dropped).toEqual(['the edge bar.stretch → b.x', 'the constant for length', 'for each length'])
  expect(graph).toEqual({
    nodes: [barNode({ function_version_id: 'next', for_each: [], constants: {} })],
    edges: [edges[0], edges[2]],
  })
})

test.each([
  [30, false],
  ['30', false],
  [['30 mm', 40], false],
  ['30 mm', true],
  [null, true],
])('when a port goes from mm to m, the constant %p is kept: %p', (length, isKept) => {
  const node = barNode({ constants: { force: 5, length } })
  const inMetres = signature('next', [port('force', 'Force', 'N'), port('length', 'Length', 'm')], [])
  const { graph, dropped } = changeVersion({ nodes: [node], edges: [] }, node, BAR, inMetres)
  expect(graph.nodes[0].constants).toEqual(isKept ? { force: 5, length } : { force: 5 })
  expect(dropped).toEqual(isKept ? [] : ['the constant for length, whose unit has changed'])
})

test.each([
  [[port('h', 'Length', 'mm'), port('b', 'Length', 'm')], 1],
  [[port('h', 'Length', 'm'), port('b', 'Length', 'mm')], 0],
])("a struct's units are compared by field, whatever their order (%#)", (fields, count) => {
  const taking = (some) => signature('v', [{ name: 'section', type: { kind: 'struct', fields: some } }], [])
  const before = taking([port('b', 'Length', 'mm'), port('h', 'Length', 'm')])
  const node = barNode({ constants: { section: { b: 1, h: 2 } } })
  expect(changeVersion({ nodes: [node], edges: [] }, node, before, taking(fields)).dropped).toHaveLength(
    count,
  )
})
