import { expect, test } from 'bun:test'
import { DEFAULT_LIMITS } from '../limits'
import { parseType } from '../types/parse-type'
import { readYaml } from '../yaml'
import { valueFor } from './yaml-value'

test.each([
  ['8.80', 'String', '8.80'],
  ['no', 'String', 'no'],
  ['No', 'Boolean', false],
  ['8.80', 'literal["8.80", "10.9"]', '8.80'],
  ['8.80', 'literal[8.8, 10.9]', 8.8],
  ['[{ part: 0070, spare: yes }]', 'list[{part: String, spare: Boolean}]', [{ part: '0070', spare: true }]],
])('%s on a port of type %s', (text, type, expected) => {
  expect(valueFor(readYaml(text, DEFAULT_LIMITS).root, parseType(type).value)).toEqual(expected)
})
