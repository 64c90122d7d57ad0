import type { OutputKind } from '../../../model/widgets/outputs/shapes'

const BESIDE_THE_LABEL: OutputKind[] = ['text', 'number', 'boolean', 'progress', 'file']

/** Whether this kind of output needs the whole width, below its label. */
export function isBlock(kind: OutputKind): boolean {
  return !BESIDE_THE_LABEL.includes(kind)
}
