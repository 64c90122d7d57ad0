import { expect, test } from 'bun:test'
import type { JobView } from '../api/schemas/jobs'
import type { Port } from '../model/types/port-type'
import { outputsText } from './job-text'

const port = (name: string, type: object) => ({ name, type, widget: { kind: 'table', options: {} } }) as Port
const textOf = (result: object, ...ports: Port[]) =>
  outputsText({ result, output_files: {}, artifacts: {} } as JobView, ports)

test('a table gets a line for each row, with its units and its numbers aligned', () => {
  const fields = [
    { name: 'bolt', type: { kind: 'string' } },
    { name: 'load', type: { kind: 'number', name: 'Force' } },
  ]
  const bolts = [
    { bolt: 'M8\x1b', load: 950.5 },
    { bolt: 'M10', load: 12000 },
  ]
  expect(
    textOf({ bolts, safe: true }, port('bolts', { kind: 'list', item: { kind: 'struct', fields } })),
  ).toBe(
    [
      'bolts  table, 2 rows',
      'safe   true',
      '',
      'bolts',
      '  bolt    load (N)',
      '  M8\\x1b     950.5',
      '  M10      12000.0',
    ].join('\n'),
  )
})

test('a long table says how much is left out, and what is no table stays as it is', () => {
  const rows = Array.from({ length: 53 }, (_, at) => [at])
  expect(textOf({ steps: { columns: ['n'], rows } }, port('steps', { kind: 'object' }))).toEndWith(
    '  49\n  … 3 more rows. --json gives them all.',
  )
  expect(textOf({ steps: 'none' }, port('steps', { kind: 'object' }))).toBe('steps  none')
})
