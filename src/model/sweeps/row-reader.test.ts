import { expect, test } from 'bun:test'
import { checkInputs } from '../values/check-inputs'
import { columnFor } from './columns'
import { RowReader } from './row-reader'

test.each([
  [{}, 0.07],
  [{ unit: '%' }, 7],
  [{ unit: 'percent' }, 7],
  [{ unit: '‰' }, 70],
  [{ unit: 'ppm' }, 70_000],
  [{ unit: 'mm/m' }, 70],
  [{ unit: 'wt%' }, 'refused'],
  [{ caption: '% per year' }, 'refused'],
])('a cell that shows 7 per cent gives a port with %j: %p', ({ unit, caption }, meant) => {
  const widget = caption && { kind: 'number', options: { unit: caption } }
  const port = { name: 'share', type: { kind: 'number', name: 'Float', unit }, required: true, widget }
  const reader = new RowReader([columnFor('input', { keys: ['share'], port })], [port], {})
  const { inputs } = reader.inputsOf({ line: 2, cells: [{ text: '7%', fraction: 0.07 }] })
  const checked = checkInputs({ inputs: [port], acceptsUnknownInputs: false }, inputs, {})
  expect(checked.ok ? checked.value.share : 'refused').toBe(meant)
})
