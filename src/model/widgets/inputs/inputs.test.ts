import { expect, test } from 'bun:test'
import { checkInputs } from '../../values/check-inputs'
import { checkInputValue, INPUT_KINDS, readInputWidget, sampleInput } from '.'

const OPTIONS = [
  { value: 2, label: 'Two' },
  { value: '3', label: 'Three' },
  { value: false, label: 'None' },
]
const COLUMNS = [
  { key: 'mass', label: 'Mass', type: 'number' },
  { key: 'on', label: 'On', type: 'date' },
]
const NEEDED = {
  slider: { min: 1, max: 4 },
  select: { options: OPTIONS },
  radio: { options: OPTIONS },
  multiselect: { options: OPTIONS },
  autocomplete: { endpoint: '/find' },
  table: { columns: COLUMNS },
}
const HELLO = 'data:text/plain;base64,aGVsbG8='

function input(kind, options = {}, more = {}) {
  const { widget, type, problems, warnings } = readInputWidget(
    kind,
    { ...NEEDED[kind], ...options },
    more.default,
  )
  expect([...problems, ...warnings]).toEqual([])
  return { name: 'x', required: true, type, widget, ...more }
}

/** The inputs that the function receives, or the messages. */
function sent(port, given, files = {}) {
  const checked = checkInputs({ inputs: [port], acceptsUnknownInputs: false }, given, files)
  return checked.ok ? checked.value : checked.problems.map(({ message }) => message).join('\n')
}

test('the sample of each of the 28 kinds passes its own check', () => {
  expect(INPUT_KINDS).toHaveLength(28)
  for (const kind of INPUT_KINDS) {
    expect([kind, checkInputValue(sampleInput(input(kind)), input(kind)).ok]).toEqual([kind, true])
  }
})

test.each([
  ['number', { min: 2, max: 5 }, 3.5],
  ['number', { min: 2 }, 2],
  ['number', { max: 5 }, 0],
  ['slider', { range: true }, [1, 4]],
  ['select', {}, 2],
  ['map_point', { default_center: [51, -2] }, [51, -2]],
  ['map_bbox', {}, [-0.01, -0.01, 0.01, 0.01]],
  ['map_polygon', {}, [[0, 0]]],
])('the sample of a %s with %j', (kind, options, sample) => {
  expect(sampleInput(input(kind, options))).toEqual(sample)
})

test('a default is the sample, and the sample sound is one second of silence', () => {
  expect(sampleInput(input('toggle', {}, { default: true }))).toBe(true)
  const script = `import sys, wave
with wave.open(sys.stdin.buffer) as sound:
    print(sound.getnframes() / sound.getframerate(), set(sound.readframes(10**6)))`
  const stdin = Buffer.from(sampleInput(input('audio')).split(',')[1], 'base64')
  expect(Bun.spawnSync(['python3', '-c', script], { stdin }).stdout.toString()).toBe('1.0 {0}\n')
})

test.each([
  ['slider', {}, '"min" is missing'],
  ['slider', { min: 5, max: 1 }, '"min" (5) is above "max" (1)'],
  ['number', { step: '1' }, '"step" must be a number above 0, not the text "1"'],
  ['select', { options: [] }, '"options" is empty'],
  ['select', { options: [{ label: 'A' }] }, '"options" must be a list of {value, label}'],
  ['date', { min: '2026-02-30' }, 'YYYY-MM-DD'],
  ['table', { columns: [{ key: 'a' }, { key: 'a' }] }, 'Two columns have the key "a"'],
  ['map_point', { default_center: [120, 10] }, '[latitude, longitude]'],
  ['autocomplete', { endpoint: 'http://example.invalid/find' }, 'a path such as'],
  ['constructor', {}, 'is not a type of input'],
])('a %s with %j is refused', (kind, options, words) => {
  expect(readInputWidget(kind, options).problems[0].message).toContain(words)
})

test('an unknown field is warned of and dropped, and null is a field left out', () => {
  const { widget, warnings } = readInputWidget('number', { stepp: 1, min: null })
  expect(widget.options).toEqual({})
  expect(warnings).toEqual([{ path: 'stepp', message: expect.stringContaining('Did you mean "step"?') }])
})

test('a missing input takes its default, is left out, or is refused', () => {
  expect(sent(input('number', {}, { default: 3 }), {})).toEqual({ x: 3 })
  expect(sent(input('number', {}, { default: 3 }), { x: null })).toEqual({ x: 3 })
  expect(sent(input('text', {}, { default: 'a' }), { x: '' })).toEqual({ x: '' })
  expect(sent(input('number', {}, { required: false }), {})).toEqual({})
  expect(sent(input('number'), {})).toBe('x is missing. It needs a number.')
})

test.each(['file', 'image', 'audio'])(
  'a %s is an upload or a data URL, and null when it is missing',
  (kind) => {
    const upload = { x: { filename: 'a.bin' } }
    expect(sent(input(kind), {})).toEqual({ x: null })
    expect(sent(input(kind, {}, { required: false }), {})).toEqual({})
    expect(sent(input(kind), {}, upload)).toEqual({})
    expect(sent(input(kind), { x: HELLO })).toEqual({ x: HELLO })
    expect(sent(input(kind), { x: HELLO }, upload)).toContain('both a file and a value')
    for (const x of ['notes.csv', 'data:,notes.csv', 'data:text/plain;base64,../notes.csv', 5, [HELLO]])
      expect(sent(input(kind), { x })).toContain('needs a file, or a data URL')
  },
)

test('several files are data URLs, each within the size limit', () => {
  const many = input('file', { multiple: true, max_size_mb: 5 / 2 ** 20 })
  expect(sent(many, {})).toEqual({ x: null })
  expect(sent(many, { x: [HELLO] })).toEqual({ x: [HELLO] })
  expect(sent(many, { x: [HELLO, 'notes.csv'] })).toStartWith('x[1] needs a file, or a data URL')
  expect(sent(many, { x: ['data:text/plain;base64,aGVsbG8h'] })).toContain('above its limit')
})

test('an upload is held to its extensions and size', () => {
  const port = input('file', { accept: '.CSV, .txt', max_size_mb: 1 })
  expect(sent(port, {}, { x: { filename: 'a.Csv', size: 2 ** 20 } })).toEqual({})
  expect(sent(port, {}, { x: { filename: 'a.pdf' } })).toContain('a .csv or .txt file')
  expect(sent(port, {}, { x: { filename: 'a.csv', size: 2 ** 21 } })).toContain(
    'is 2 MB, above its limit of 1 MB',
  )
  expect(sent(input('file', { accept: ['.csv', 'image/*'] }), {}, { x: { filename: 'a.png' } })).toEqual({})
})

const DAYS = ['2026-01-01', '2026-01-08']
const FROM_TO = { from: DAYS[0], to: DAYS[1] }
const FLAT = [1, 2, 3, 4]
const CORNERS = [FLAT.slice(0, 2), FLAT.slice(2)]

test.each([
  ['date_range', DAYS, FROM_TO],
  ['map_bbox', CORNERS, FLAT],
])('a %s takes both shapes, and is sent in that of its default', (kind, usual, other) => {
  for (const x of [usual, other]) {
    expect(sent(input(kind), { x })).toEqual({ x: usual })
    expect(sent(input(kind, {}, { default: usual }), { x })).toEqual({ x: usual })
    expect(sent(input(kind, {}, { default: other }), { x })).toEqual({ x: other })
  }
})

test('an option keeps its type', () => {
  expect(sent(input('multiselect'), { x: ['2', 3, 'false'] })).toEqual({ x: [2, '3', false] })
  expect(sent(input('radio'), { x: false })).toEqual({ x: false })
  expect(sent(input('select'), { x: 'Two' })).toContain('needs one of 2, "3" or false')
})

test('a known unit converts, and ranges are left to the tool', () => {
  expect(sent(input('number', { unit: 'm', min: 1 }), { x: '12 mm' })).toEqual({ x: 0.012 })
  expect(sent(input('slider', { step: 1 }), { x: 7.25 })).toEqual({ x: 7.25 })
  expect(sent(input('text', { max_length: 1 }), { x: 'abc' })).toEqual({ x: 'abc' })
  expect(sent(input('table', { min_rows: 1 }), { x: [] })).toEqual({ x: [] })
  expect(sent(input('number', { unit: '£' }), { x: '12 mm' })).toContain('Give a bare number')
})

test.each([
  ['date', '2026-02-29', 'x needs a date written as YYYY-MM-DD'],
  ['time', '24:00', 'HH:MM'],
  ['datetime', '2026-01-01', 'YYYY-MM-DDTHH:MM'],
  ['date_range', ['2026-01-01', '01/02/2026'], 'x[1] needs a date'],
  ['colour', 'red', '#rrggbb'],
  ['map_point', [151.2, -33.9], 'The latitude comes first'],
  ['map_bbox', [1, 2, 3], 'x takes at most 2 items'],
  ['map_polygon', [[0, 'NaN']], 'x[0] needs a longitude'],
  ['table', [{ mass: '1,234' }], 'could mean 1.234 or 1234'],
  ['table', [{ on: '01/02/2026' }], 'x[0].on needs a date'],
])('a %s refuses %j', (kind, x, words) => {
  expect(sent(input(kind), { x })).toEqual(expect.stringContaining(words))
})
