import type { Port } from '../types/port-type'
import { unitOf } from '../types/type-units'
import type { Cell } from './cell'

/** A ratio's caption is often `-`, which must not be taken off `-5`. */
const NO_PART_OF_A_NUMBER = /^[\p{L}\p{Sc}][\p{L}\p{Sc} /]*$/u

/** What the form shows beside a number that has no unit to convert to, such as `£`. */
export function captionOf({ type, widget }: Port): string | undefined {
  const caption = widget?.options.unit
  if (typeof caption !== 'string' || type.kind !== 'number' || unitOf(type) !== null) return undefined
  return NO_PART_OF_A_NUMBER.test(caption) ? caption.trim() : undefined
}

/** A spreadsheet saves a cell as it shows it: `-£1,000.50` or `12,50 €`. */
export function withoutCaption(cell: Cell | undefined, caption: string | undefined): Cell {
  if (caption === undefined || typeof cell !== 'string') return cell ?? null
  const [before = '', after, ...more] = cell.split(caption).map((part) => part.trim())
  if (after === undefined || more.length > 0) return cell
  const isAtAnEnd = after === '' || /^[-+−–]?$/.test(before)
  return isAtAnEnd && /\d/.test(before + after) ? before + after : cell
}
