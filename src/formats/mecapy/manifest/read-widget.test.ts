import { expect, test } from 'bun:test'
import { checkInputs } from '../../../model/values/check-inputs'
import { manifestWith, read } from './manifest.test-support'

const readPort = (side, text) => read(manifestWith({ fn: `${side}: { x: { ${text} } }` }))

function port(side, text) {
  const { manifest, said } = readPort(side, text)
  expect(said).toEqual([])
  return manifest.functions[0].declared[side][0]
}

test('a widget is a name or a mapping, and leaves the type as it is', () => {
  expect(port('inputs', 'type: String, widget: textarea').widget).toEqual({ kind: 'textarea', options: {} })
  const slider = port('inputs', 'type: Length, unit: mm, widget: { type: slider, min: 4, max: 30 }')
  expect(slider.widget).toEqual({ kind: 'slider', options: { min: 4, max: 30 } })
  expect(slider.type).toEqual({ kind: 'number', name: 'Length', unit: 'mm' })
  expect(port('outputs', 'type: Object, widget: { type: chart_line, x_label: t }').widget).toEqual({
    kind: 'chart_line',
    options: { x_label: 't' },
  })
})

test('options come from a literal, or are converted to the unit of the port', () => {
  expect(port('inputs', `type: 'literal["8.8"]', widget: radio`).widget.options.options).toEqual([
    { value: '8.8', label: '8.8' },
  ])
  expect(
    port('inputs', 'type: Length, widget: { type: select, options: [12 mm] }').widget.options.options,
  ).toEqual([{ value: 0.012, label: '12 mm' }])
})

test('a required file stays required, and is never a data URL', () => {
  const spec = { inputs: [port('inputs', 'type: File, widget: image')], acceptsUnknownInputs: false }
  expect(checkInputs(spec, {}, {})).toMatchObject({ ok: false, missing: ['x'] })
  expect(checkInputs(spec, { x: 'data:image/png;base64,AAAA' }, {}).ok).toBe(false)
})

test.each([
  ['inputs', 'type: Float, widget: slidr', 'Did you mean "slider"?'],
  ['inputs', 'type: Object, widget: chart_line', 'not a widget for inputs'],
  ['inputs', 'type: Float, widget: { min: 1 }', 'widget.type is missing'],
  ['inputs', 'type: Float, widget: [slider]', 'must be the name of a widget'],
  ['inputs', 'type: Float, widget: slider', '"min" is missing'],
  ['inputs', 'type: Length, widget: date', 'The date widget needs a String, but the port is Length'],
  ['inputs', 'type: "list[Angle]", widget: map_point', 'needs list[Float]'],
  ['inputs', 'type: "list[Force]", widget: table', 'a list of structs'],
  ['inputs', 'type: Length, widget: { type: number, unit: mm }', 'Write "unit: mm" on the port itself'],
  ['inputs', 'type: Length, widget: { type: select, options: [3 kg] }', 'Each option needs a Length'],
  ['inputs', 'type: String, widget: hidden', 'needs a default'],
  ['inputs', 'type: String, widget: date, default: soon', 'YYYY-MM-DD'],
  ['outputs', 'type: Stress, widget: { type: number, unit: MPa }', 'Write "unit: MPa" on the port itself'],
  ['outputs', 'type: Stress, widget: { type: number, format: percent }', 'cannot be shown as percent'],
  ['outputs', 'type: Stress, widget: progress', 'cannot be shown as percent'],
  ['outputs', 'type: Float, widget: chart_line', 'needs Object or a struct, but the port is Float'],
])('%s { %s } is refused', (side, text, words) => {
  const { said, failed } = readPort(side, text)
  expect(failed).toBe(true)
  expect(said[0]).toStartWith('mecapy.yml:5: ')
  expect(said[0]).toContain(words)
})
