import { expect, test } from 'bun:test'
import { readOutputWidget } from '../widgets/outputs'
import { along, call, declare, findings, graph, lookup, nest, plan, takes } from './graphs.test-support'

const COLUMNS = [
  { key: 'name', type: 'text' },
  { key: 'force', type: 'number', unit: 'kN' },
  { key: 'ok', type: 'boolean' },
]
const TABLE = {
  columns: ['ok', 'force', 'name', 'note'],
  rows: [{ name: 'a', force: 1.5, ok: 1, note: 'undeclared' }, [false, 2, 7, '']],
}

function tool(options = { columns: COLUMNS }, more = {}) {
  const id = declare(more.for_each ? { n: 'Float' } : {})
  const { widget, type } = readOutputWidget('table', options)
  lookup.function(id).outputs.push({ name: 'out', type, widget, required: true })
  return call(id, more)
}

const wired = (port, target, source = tool()) => graph({ a: source, b: target }, `a.${port} > b.in`)
const forces = (table) => along(plan(wired('out.force', takes('list[Force]'))), table, 'b.in')

test('a table is carried as its rows, with the declared columns in the units of the target', () => {
  const rows = plan(wired('out', takes('list[{name: String, force: Force, ok: Boolean}]')))
  expect(along(rows, TABLE, 'b.in')).toEqual([
    { name: 'a', force: 1500, ok: true },
    { name: '7', force: 2000, ok: false },
  ])
})

test('a column feeds for_each, and one of another dimension is refused', () => {
  const each = (type) => wired('out.force', takes(type, { for_each: ['in'] }))
  expect(along(plan(each('Force')), TABLE, 'b.in')).toEqual([1500, 2000])
  expect(along(plan(each('Force')), { columns: [], rows: [] }, 'b.in')).toEqual([])
  expect(findings(each('Length')).subtyping_violations[0]).toContain('kN cannot be converted to m')
})

test('so are the tables of a for_each, and those of a nested workflow', () => {
  const many = tool(undefined, { for_each: ['n'], constants: { n: [1, 2] } })
  const lists = plan(wired('out.name', takes('list[list[String]]'), many))
  expect(along(lists, [TABLE, { columns: [], rows: [] }], 'b.in')).toEqual([['a', '7'], []])
  const nested = plan(wired('t.out.force', takes('list[Force]'), nest('tables', graph({ t: tool() }))))
  expect(along(nested, TABLE, 'b.in')).toEqual([1500, 2000])
})

test.each([
  [{ ...TABLE, total_rows: 3 }, 'The table is one page, of 2 rows.'],
  [{ ...TABLE, next_cursor: 'p2' }, 'The table is one page, of 2 rows.'],
  [{ columns: [{ key: 'force', unit: 'N' }], rows: [[1]] }, 'came in N, but is declared in kN'],
  [{ columns: ['load'], rows: [[1]] }, 'a.out.force → b.in: The table has no column "force"'],
])('a table that would give wrong numbers is refused: %#', (table, message) => {
  expect(() => forces(table)).toThrow(message)
})

test('a table that declares no columns stays an Object', () => {
  expect(along(plan(wired('out', takes('Object'), tool({}))), TABLE, 'b.in')).toEqual(TABLE)
  expect(findings(wired('out', takes('list[Float]'), tool({})))).toHaveProperty('subtyping_violations')
})
