import { expect, test } from 'bun:test'
import { LIGHT_THEME } from '../../../model/widgets/outputs/colours'
import { pointsChart } from './charts'
import { fixedText, shownColumns } from './columns'

const LENGTH = { kind: 'number', name: 'Length' }
const FORCE = { kind: 'number', name: 'Force' }
const column = (role, name, type, unit = null) => ({ key: `${role}:${name}`, role, name, type, unit })

function show(columns, cells) {
  const row = { cells }
  const shown = shownColumns(columns, [row], new Map())
  return { shown, texts: shown.map(({ text, cell }) => text(cell(row))), fixed: fixedText(shown, row) }
}

test('inputs keep the digits that tell two rows apart, whatever their type', () => {
  const { texts } = show(
    [
      column('input', 'd', LENGTH, 'm'),
      column('input', 'seed', { kind: 'number', name: 'Integer' }),
      column('input', 'free', { kind: 'object' }),
      column('input', 'loads', { kind: 'list', item: FORCE }, 'N'),
      column('output', 'gap', LENGTH, 'm'),
    ],
    [0.01200001, 123456789012, 1.00001, [1500, 1500.25], 0.01200001],
  )
  expect(texts).toEqual(['12.00001', '123456789012', '1.00001', '[1.5 kN, 1500.25 N]', '12'])
})

test('the inputs that all rows share have their units and every digit', () => {
  const columns = [
    column('fixed', 'force', FORCE, 'N'),
    column('fixed', 'mu', { kind: 'number', name: 'Float' }),
  ]
  expect(show(columns, [20000, 0.123456]).fixed).toBe('force = 20 kN; mu = 0.123456')
})

test("an output cannot be taken for the input or the table's column of the same name", () => {
  const { shown } = show(
    [
      column('input', 'd', LENGTH, 'm'),
      column('carried', 'load [kN]', null),
      column('output', 'd', LENGTH, 'm'),
      column('output', 'load', FORCE, 'N'),
    ],
    [0.012, 1, 0.014, 2000],
  )
  expect(shown.map(({ title }) => title)).toEqual([
    'd [mm]',
    'load [kN]',
    'output.d [mm]',
    'output.load [kN]',
  ])
})

test('the lines of a fine grid have a name each', () => {
  const [series, y] = show(
    [column('input', 'd', LENGTH, 'm'), column('output', 'f', FORCE, 'N')],
    [0.012, 1],
  ).shown
  const points = [0.012000001, 0.012000002].map((d, row) => [row, 1, d, row])
  const { option } = pointsChart({ points, total: 2 }, { shape: 'line', y, series }, LIGHT_THEME)
  expect(option.series.slice(0, 2).map(({ name }) => name)).toEqual(['d = 12.000001 mm', 'd = 12.000002 mm'])
})
