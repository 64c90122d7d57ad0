import { expect, test } from 'bun:test'
import { shellWord } from '../../client/shell-word'
import { pythonLiteral } from './snippets'

const TEXTS = ["it's", '$HOME `id` $(id)', 'a "b"\\', 'two\nlines', '12 °C 梁', '', '*', '~', '!x']

test('a shell reads each word back as it was', async () => {
  const script = `printf '%s\\0' ${TEXTS.map(shellWord).join(' ')}`
  expect((await Bun.$`bash -c ${script}`.text()).split('\0')).toEqual([...TEXTS, ''])
})

test('Python reads a literal back as it was', async () => {
  const value = { texts: TEXTS, nested: { yes: true, no: false, none: null, number: -1.5e-7 } }
  const script = `import json; print(json.dumps(${pythonLiteral(value)}))`
  expect(await Bun.$`python3 -c ${script}`.json()).toEqual(value)
})
