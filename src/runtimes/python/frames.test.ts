import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { FrameReader, toFrame } from './frames'

test('frames are whole however the stream is cut', () => {
  const texts = fc.array(fc.string({ unit: 'grapheme' }))
  const property = fc.property(texts, fc.integer({ min: 1, max: 40 }), (sent, step) => {
    const stream = Buffer.concat(sent.map(toFrame))
    const received: unknown[] = []
    const reader = new FrameReader(1000, (_, payload) => received.push(payload?.toString()))
    for (let at = 0; at < stream.length; at += step) reader.push(stream.subarray(at, at + step))
    expect(received).toEqual(sent)
  })
  fc.assert(property, { seed: 1 })
})

test('a frame past the limit is refused from its header alone', () => {
  const received: unknown[] = []
  const reader = new FrameReader(3, (_, payload) => received.push(payload))
  reader.push(toFrame('long').subarray(0, 5))
  reader.push(toFrame('ok'))
  expect(received).toEqual([null])
})
