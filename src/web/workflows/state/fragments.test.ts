import { expect, test } from 'bun:test'
import { port } from './editor.test-support'
import { inputFor, inputNode } from './fragments'

test('a default is not copied to an input that would read its numbers in other units', () => {
  const type = { kind: 'struct', fields: [port('d', 'Length', 'mm'), port('F', 'Force', 'kN')] }
  const { input_spec } = inputFor({ name: 'bolt', type, required: false, default: { d: 12, F: 3 } })
  expect(input_spec).toMatchObject({ type_expr: { d: 'Length', F: 'Force' }, unit: null, required: false })
  expect(input_spec.default).toBeUndefined()
})

test('an input for a port in doubt has no unit, and its default stays bare', () => {
  const type = { kind: 'number', name: 'Length', suspectedUnit: 'mm' }
  const { input_spec } = inputFor({ name: 'width_mm', type, required: false, default: 20 })
  expect([input_spec.unit, input_spec.default]).toEqual([null, 20])
})

test.each([
  ['Load cases (ULS)', 'load_cases_uls'],
  ['Épaisseur', 'épaisseur'],
  ['?', 'input'],
])('the label %p gives the key %p', (label, key) => {
  expect(inputNode({ label, type_expr: 'Float' }).node_key).toBe(key)
})
