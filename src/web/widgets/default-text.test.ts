import { expect, test } from 'bun:test'
import { defaultText } from './default-text'

test.each([
  [0.015, { name: 'Length' }, 'Default: 0.015 m (15 mm)'],
  [2.1e11, { name: 'Stress' }, 'Default: 2.1e11 Pa (210 GPa)'],
  [15, { name: 'Length', unit: 'mm' }, 'Default: 15 mm'],
  [2.5, { name: 'Float' }, 'Default: 2.5'],
])('the default %p leads with the unit of a bare number', (value, type, text) => {
  expect(defaultText(value, { kind: 'number', ...type })).toBe(text)
})
