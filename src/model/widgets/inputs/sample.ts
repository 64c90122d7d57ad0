import type { Port } from '../../types/port-type'
import type { Value } from '../../values/value'
import { type InputKind, type InputOptions, optionsOf } from './kinds'

/** Tools that are sent this image switch to their demo data. */
const ONE_PIXEL_PNG =
  'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAQAAAC1HAwCAAAAC0lEQVR42mNkYAAAAAYAAjCB0C8AAAAASUVORK5CYII='

const SAMPLE_RATE = 8000
const BOX_MARGIN = 0.01

/** One second of 16-bit mono silence. */
function silentWav(): string {
  const bytes = (value: number, count: number): string =>
    String.fromCharCode(...Array.from({ length: count }, (_, index) => (value >>> (8 * index)) & 255))
  const chunk = (name: string, body: string): string => name + bytes(body.length, 4) + body
  const [pcm, channels, frameBytes, bits] = [bytes(1, 2), bytes(1, 2), bytes(2, 2), bytes(16, 2)]
  const format = pcm + channels + bytes(SAMPLE_RATE, 4) + bytes(SAMPLE_RATE * 2, 4) + frameBytes + bits
  const wave = `WAVE${chunk('fmt ', format)}${chunk('data', '\0'.repeat(SAMPLE_RATE * 2))}`
  return `data:audio/wav;base64,${btoa(chunk('RIFF', wave))}`
}

function middle({ min, max }: InputOptions): number {
  if (typeof min !== 'number') return 0
  return typeof max === 'number' ? (min + max) / 2 : min
}

/** What the validator sends for an input: its default, else a harmless value of its kind. */
export function sampleInput(port: Port): Value {
  if (port.default !== undefined && port.default !== null) return port.default
  const options = optionsOf(port)
  const [lat, lng] = options.default_center ?? [0, 0]
  switch (port.widget?.kind as InputKind | undefined) {
    case 'text':
    case 'textarea':
    case 'markdown':
    case 'code':
    case 'autocomplete':
      return ''
    case 'number':
    case 'slider':
      return options.range ? [options.min ?? 0, options.max ?? 0] : middle(options)
    case 'select':
    case 'radio':
      return options.options?.[0]?.value ?? null
    case 'multiselect':
    case 'tags':
    case 'table':
      return []
    case 'checkbox':
    case 'toggle':
      return false
    case 'date':
      return '2026-01-01'
    case 'time':
      return '12:00'
    case 'datetime':
      return '2026-01-01T12:00:00'
    case 'date_range':
      return ['2026-01-01', '2026-01-08']
    case 'file':
    case 'image':
      return options.multiple ? [ONE_PIXEL_PNG] : ONE_PIXEL_PNG
    case 'audio':
      return silentWav()
    case 'colour':
      return '#000000'
    case 'json':
      return {}
    case 'map_point':
      return [lat, lng]
    case 'map_bbox':
      return [lat - BOX_MARGIN, lng - BOX_MARGIN, lat + BOX_MARGIN, lng + BOX_MARGIN]
    case 'map_polygon':
    case 'map_multipoint':
      return [[lat, lng]]
    case 'hidden':
    case undefined:
      return null
  }
}
