import type { Port } from '../../model/types/port-type'
import { isRecord, type Value } from '../../model/values/value'
import { optionsOf } from '../../model/widgets/inputs/kinds'
import { counted } from '../../model/wording'

/** Reading a long table or a large file once more for each key press would show. */
export function mayNeedAdvice(port: Port): boolean {
  const { min, max, max_length, min_rows, max_rows } = optionsOf(port)
  const hasLimit = (min ?? max ?? max_length ?? min_rows ?? max_rows) !== undefined
  return hasLimit || ['date_range', 'map_polygon', 'map_bbox'].includes(port.widget?.kind ?? '')
}

/** How a checked value goes against what its widget asks for. It is sent all the same: the function decides. */
export function adviceOn(value: Value, port: Port): string | undefined {
  const { min, max, max_length, min_rows = 0, max_rows = Number.POSITIVE_INFINITY } = optionsOf(port)
  const parts = (isRecord(value) ? Object.values(value) : [value].flat()) as (number | string)[]
  const [first = 0, second = first] = parts
  switch (port.widget?.kind) {
    case 'text':
    case 'textarea': {
      const length = [...String(value)].length
      return max_length !== undefined && length > max_length
        ? `${length} characters is more than this input asks for.`
        : undefined
    }
    case 'number':
    case 'slider':
    case 'date':
    case 'date_range':
      if (first > second) return 'The range ends before it starts.'
      return (min !== undefined && first < min) || (max !== undefined && second > max)
        ? 'This is outside the range that this input asks for.'
        : undefined
    case 'table':
      return parts.length > 0 && (parts.length < min_rows || parts.length > max_rows)
        ? `${counted(parts.length, 'row')} is ${parts.length < min_rows ? 'fewer' : 'more'} than this input asks for.`
        : undefined
    case 'map_polygon':
      return parts.length === 1 || parts.length === 2 ? 'A polygon needs three corners or more.' : undefined
    case 'map_bbox': {
      const [south = 0, , north = 0] = parts.flat()
      return south > north ? 'The south-west corner lies north of the other.' : undefined
    }
    default:
      return undefined
  }
}
