import { expect, test } from 'bun:test'
import type { Port } from './port-type'
import { portWords } from './port-words'

test.each([
  [{ name: 's', label: 'Spacing [mm]', description: 'Beam!B3' }, 'Spacing [mm]: Beam!B3'],
  [{ name: 's', label: 'Spacing [mm]' }, 'Spacing [mm]'],
  [{ name: 'dead_load', label: 'Dead load', description: 'Beam!B4' }, 'Beam!B4'],
  [{ name: 'E', label: 'E (GPa)', description: 'E (GPa)' }, 'E (GPa)'],
  [{ name: 'x' }, ''],
])('%j', (port, words) => expect(portWords(port as Port)).toBe(words))
