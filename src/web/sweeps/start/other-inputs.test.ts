import { expect, test } from 'bun:test'
import { readForm } from '../../form/read-form'
import { refitted, withoutVaried } from './other-inputs'

const field = (name) => ({ name, type: { kind: 'number', name: 'Length' }, required: true })
const BOLT = {
  name: 'bolt',
  required: true,
  type: { kind: 'struct', fields: [field('d'), field('l')] },
  widget: { kind: 'json', options: {} },
}

function sent(draft, varied) {
  const spec = { inputs: withoutVaried([BOLT], varied), acceptsUnknownInputs: false }
  const { payload, problems } = readForm(spec, draft)
  return [payload, problems]
}

test('a struct that was entered as JSON keeps its values while a field is varied, and after', () => {
  const typed = { fields: new Map([['bolt', '{"d": "12 mm", "l": "40 mm"}']]) }
  const opened = refitted(typed, [BOLT], ['bolt.d'])
  expect(sent(opened, ['bolt.d'])).toEqual([{ bolt: { l: '40 mm' } }, []])
  expect(sent(refitted(opened, [BOLT], []), [])).toEqual([{ bolt: { d: '12 mm', l: '40 mm' } }, []])
})
