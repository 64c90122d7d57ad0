import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { DEFAULT_LIMITS } from '../../model/limits'
import { LiveOutputs } from './live-outputs'

const KINDS = { reply: 'stream_text', best: 'number', log: 'log', curve: 'chart_line', bars: 'chart_bar' }
const PORTS = Object.entries(KINDS).map(([name, kind]) => ({
  name,
  type: { kind: 'object' as const },
  required: true,
  widget: { kind, options: {} },
  streaming: name !== 'best',
}))

/** An event is its data, or `[name, data]`. */
function after(reply: object, events: unknown[], limits = DEFAULT_LIMITS) {
  const live = new LiveOutputs(PORTS, structuredClone(reply), limits)
  for (const event of events) {
    const [name, data] = Array.isArray(event) ? event : [undefined, event]
    if (live.apply({ name, data: JSON.stringify(data) }) === 'stop') break
  }
  return live.values
}

const line = (message: string) => ({ t: 0, level: 'info', message })
const chart = (x: unknown[], series: Record<string, unknown[]>) => ({
  x,
  series: Object.entries(series).map(([name, y]) => ({ name, y })),
})

test('text is the same in every form, however it is split', () => {
  const forms = [
    (chunk: string) => ({ chunk, done: false }),
    (reply: string) => ({ reply }),
    (value: string) => ({ output_key: 'reply', value }),
    (value: string) => ['reply', { value }],
    (value: string) => ['reply', value],
  ]
  const property = fc.property(fc.array(fc.tuple(fc.string(), fc.constantFrom(...forms))), (pieces) => {
    const events = pieces.map(([text, form]) => form(text))
    expect(after({ reply: { value: '>' } }, events).reply).toBe(`>${pieces.map(([text]) => text).join('')}`)
  })
  fc.assert(property, { seed: 4, numRuns: 200 })
})

test('by key: done holds the full text, a log replaces, and other keys are ignored', () => {
  const events = [
    { chunk: 'a', best: 1, log: { lines: [line('one')] }, constructor: 1 },
    {
      chunk: '',
      reply: 'whole',
      best: { value: 2, precision: 1 },
      log: { lines: [line('two')] },
      done: true,
    },
  ]
  expect(after({ run_id: 'r', best: 0 }, events)).toEqual({
    reply: 'whole',
    best: 2,
    log: { lines: [line('two')] },
    _display: { best: { precision: 1 } },
  })
})

test('by key: a point appends, a second series keeps to its x, and a whole chart replaces', () => {
  const points = [{ curve: { x: 1, y: 0.5 } }, { curve: { x: 2, y: 0.4, val_y: 0.6 } }]
  expect(after({ curve: chart([], { train: [] }) }, points).curve).toEqual(
    chart([1, 2], { train: [0.5, 0.4], val_y: [null, 0.6] }),
  )
  expect(after({}, [...points, { curve: chart([9], { a: [9] }) }]).curve).toEqual(chart([9], { a: [9] }))
})

test('with output_key: lines and columns append, and done ends that key alone', () => {
  const events = [
    { output_key: 'log', value: line('one') },
    { output_key: 'log', value: { lines: [line('two')] }, done: true },
    { output_key: 'log', value: line('late') },
    { output_key: 'bars', value: chart(['a'], { p: [1] }) },
    { output_key: 'bars', value: chart(['b'], { q: [3], p: [2] }) },
    { output_key: 'best', value: 5 },
    { output_key: 'best', done: true },
    { output_key: 'unknown', value: 5 },
  ]
  expect(after({}, events)).toEqual({
    log: { lines: [line('one'), line('two')] },
    bars: chart(['a', 'b'], { p: [1, 2], q: [null, 3] }),
    best: 5,
  })
})

test("the training template's losses go to the series of their names", () => {
  const events = [
    { epoch: 1, loss: 0.9, val_loss: 1 },
    { epoch: 2, loss: 0.5, val_loss: 0.7 },
    { done: true },
  ]
  expect(after({ curve: chart([], { val_loss: [], loss: [] }) }, events).curve).toEqual(
    chart([1, 2], { val_loss: [1, 0.7], loss: [0.9, 0.5] }),
  )
})

test('the events done and error end the run', () => {
  expect(after({}, [{ chunk: 'a' }, ['done', {}], { chunk: 'b' }]).reply).toBe('a')
  expect(() => after({}, [['error', { message: 'Diverged.' }]])).toThrow('Diverged.')
})

test('what is appended counts towards the limit, and what replaces does not', () => {
  const limits = { ...DEFAULT_LIMITS, jsonBytes: 100 }
  expect(after({}, Array(50).fill({ best: 1 }), limits).best).toBe(1)
  expect(() => after({}, Array(50).fill({ chunk: 'a' }), limits)).toThrow('TOOLCRIB_MAX_JSON_MB')
})
