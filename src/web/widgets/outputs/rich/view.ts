import type { Port } from '../../../../model/types/port-type'
import type { Display } from '../../../../model/widgets/outputs/display'
import type { OutputKind, OutputShapes } from '../../../../model/widgets/outputs/shapes'

export interface RichProps<Kind extends OutputKind> {
  kind: Kind
  shape: OutputShapes[Kind]
  display: Display
  port: Port
  label: string
  /** It has the whole window to itself. */
  enlarged?: boolean
}

/** The greatest height of a box that scrolls. */
export function heightLimit(enlarged: boolean | undefined): string {
  return enlarged ? 'max-h-[75vh]' : 'max-h-96'
}
