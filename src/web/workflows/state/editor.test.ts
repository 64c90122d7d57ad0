import { describe, expect, test } from 'bun:test'
import fc from 'fast-check'
import { fromClipboard, subgraph, toClipboard } from './clipboard'
import { barNode, edge, openEditor, shelf, wiredBar } from './editor.test-support'
import { changeNode, moveNodes, setConstant, setForEach } from './edits'
import { KEPT_STEPS } from './history'
import { selectionOf } from './selection'

const keys = ({ graph }) => graph.nodes.map((node) => node.node_key)
const label = (editor, text, topic?) =>
  editor.edit((graph) => changeNode(graph, 'bar', (node) => ({ ...node, custom_label: text })), topic)

function withBars(count, options?) {
  const editor = openEditor(options)
  for (let made = 0; made < count; made++) editor.add(wiredBar())
  return editor
}

describe('editing', () => {
  test('a function comes with wired inputs of its types and units, and a clash gets -2', () => {
    const editor = withBars(2)
    expect(keys(editor)).toEqual(['bar', 'force', 'length', 'bar-2', 'force-2', 'length-2'])
    expect(editor.graph.nodes[2].input_spec).toMatchObject({
      type_expr: 'Length',
      unit: 'mm',
      required: false,
      default: '1500 mm',
    })
    expect(editor.graph.edges.at(-1)).toEqual(edge('length-2.value', 'bar-2.length'))
    expect(editor.state.report.valid).toBe(true)
  })

  test('an edge replaces what fed its input, and a refused one changes nothing', () => {
    const editor = withBars(2)
    const before = editor.graph
    expect(editor.connect(edge('bar.reaction', 'bar-2.length'))).toBe(false)
    expect(editor.graph).toBe(before)
    editor.edit((graph) => setConstant(graph, 'bar-2', 'length', '3 m'))
    expect(editor.connect(edge('bar.stretch', 'bar-2.length'))).toBe(true)
    expect([editor.graph.edges.length, editor.graph.nodes[3].constants]).toEqual([4, {}])
    expect(editor.connect(edge('bar-2.stretch', 'bar.length'))).toBe(false)
    expect(editor.state.toast.text).toContain('cycle')
  })

  test('for each wraps a constant, and unwraps it again', () => {
    const plain = { nodes: [barNode({ constants: { force: '2 kN' } })], edges: [] }
    const each = setForEach(plain, 'bar', 'force', true)
    expect(each.nodes[0]).toMatchObject({ for_each: ['force'], constants: { force: ['2 kN'] } })
    expect(setForEach(each, 'bar', 'force', false).nodes[0]).toMatchObject({
      for_each: [],
      constants: { force: '2 kN' },
    })
  })

  test('an edit gives new cards to only the nodes that it touched', () => {
    const editor = withBars(2)
    const before = editor.state.drawing.cards
    label(editor, 'Tie rod')
    expect(editor.state.drawing.cards.filter((card) => !before.includes(card)).map(({ key }) => key)).toEqual(
      ['bar'],
    )
  })
})

describe('history', () => {
  test('the keystrokes in one field are one step, until something else is selected', () => {
    const editor = withBars(1)
    for (const text of ['a', 'ab']) label(editor, text, 'label')
    editor.select(selectionOf(['force']))
    label(editor, 'abc', 'label')
    editor.undo()
    expect(editor.graph.nodes[0].custom_label).toBe('ab')
    editor.undo()
    expect(editor.graph.nodes[0].custom_label).toBeUndefined()
    label(editor, 'other')
    expect(editor.state.history.future).toEqual([])
  })

  test('it is bounded', () => {
    const editor = withBars(1)
    for (let step = 0; step < KEPT_STEPS + 5; step++) label(editor, String(step))
    expect(editor.state.history.past).toHaveLength(KEPT_STEPS)
  })

  test('any edits keep keys unique and edges attached, undo to each earlier graph, and survive a reload', () => {
    const step = fc.tuple(fc.constantFrom('paste', 'remove', 'move', 'connect'), fc.nat(), fc.nat())
    const property = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const tab = shelf()
      const editor = withBars(2, { tab })
      const seen = [editor.graph]
      for (const [action, a, b] of steps) {
        const [one, other] = [a, b].map((index) => keys(editor)[index % keys(editor).length])
        if (!one) break
        editor.select(selectionOf([one, other]))
        if (action === 'paste')
          editor.add(fromClipboard(toClipboard(subgraph(editor.graph, new Set([one, other])))))
        else if (action === 'remove') editor.removeSelected()
        else if (action === 'move') editor.edit((graph) => moveNodes(graph, new Map([[one, { x: a, y: b }]])))
        else editor.connect(edge(`${one}.stretch`, `${other}.length`))
        if (editor.graph !== seen.at(-1)) seen.push(editor.graph)
        const { duplicate_node_keys, unknown_nodes, duplicate_target_ports, cycles } = editor.state.report
        expect([...duplicate_node_keys, ...unknown_nodes, ...duplicate_target_ports, ...cycles]).toEqual([])
      }
      expect(openEditor({ tab }).state.drawing).toEqual(editor.state.drawing)
      for (const graph of seen.toReversed()) {
        expect(editor.graph).toBe(graph)
        editor.undo()
      }
      for (const graph of seen) {
        editor.redo()
        expect(editor.graph).toBe(graph)
      }
    })
    fc.assert(property, { seed: 3, numRuns: 40 })
  })
})

describe('the clipboard', () => {
  test('keeps every digit, and any key', () => {
    const constants = { force: 2n ** 70n, ['__proto__']: 0.1 + 0.2 }
    const [node] = fromClipboard(toClipboard({ nodes: [barNode({ constants })], edges: [] })).nodes
    expect(Object.entries(node.constants)).toEqual(Object.entries(constants))
  })

  test.each(['', '12 mm', 'null', '{"nodes": []}', '{"toolcrib_nodes": {"nodes": [7]}}'])(
    '%p is no graph',
    (text) => {
      expect(fromClipboard(text)).toBeUndefined()
    },
  )
})

describe('the draft', () => {
  test('each tab gets its own back, and saving in one leaves that of the other', () => {
    const [browser, first, second] = [shelf(), shelf(), shelf()]
    const [one, other] = [openEditor({ browser, tab: first }), openEditor({ browser, tab: second })]
    one.add(wiredBar())
    other.add({ nodes: [barNode()], edges: [] })
    expect(keys(openEditor({ browser: shelf(), tab: first }))).toEqual(['bar', 'force', 'length'])
    one.rebase({ baseVersion: 1, graph: one.graph })
    expect(keys(openEditor({ browser }))).toEqual(['bar'])
  })

  test("it is not offered to the browser's next user", () => {
    const shelves = { tab: shelf(), browser: shelf() }
    openEditor({ ...shelves, user: 'alice' }).add({ nodes: [barNode()], edges: [] })
    expect(keys(openEditor({ ...shelves, user: 'bob' }))).toEqual([])
    expect(keys(openEditor({ ...shelves, user: 'alice' }))).toEqual(['bar'])
  })

  test('what was typed during a save stays unsaved, on the new version', () => {
    const tab = shelf()
    const editor = withBars(1, { tab })
    const saved = { baseVersion: 1, graph: editor.graph }
    label(editor, 'Later')
    editor.rebase(saved)
    expect(openEditor({ tab, saved }).state).toMatchObject({ baseVersion: 1, hasChanges: true, canRun: true })
    editor.undo()
    expect(openEditor({ tab, saved }).state.hasChanges).toBe(false)
  })

  test('it remembers the version that it began from, so that a newer one is noticed', () => {
    const tab = shelf()
    withBars(1, { tab })
    const { state } = openEditor({ tab, saved: { baseVersion: 4, graph: { nodes: [barNode()], edges: [] } } })
    expect([state.baseVersion, state.history.past]).toEqual([0, []])
  })

  test('a full or damaged storage does not stop the editor, which says that it is at risk', () => {
    const [tab, browser] = [shelf(20), shelf(20)]
    tab().setItem('toolcrib.workflow-draft.id', '{"graph": 1')
    expect(withBars(1, { tab, browser }).state.isAtRisk).toBe(true)
    expect(withBars(1, { tab }).state.isAtRisk).toBe(false)
  })
})
