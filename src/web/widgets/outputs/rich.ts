import { lazy } from 'react'
import { OUTPUT_KINDS } from '../../../model/widgets/outputs/kinds'
import type { OutputKind } from '../../../model/widgets/outputs/shapes'
import type { OutputWidget } from '../widget'
import { isBlock } from './is-block'

const View = lazy(() => import('./rich/RichOutput'))

function widgetOf(kind: OutputKind): OutputWidget {
  return {
    View,
    block: isBlock(kind),
    // A value of the wrong shape still fits, as the view says what is wrong with it. Several files are an input's.
    fits: (value) => (value !== null || kind === 'progress') && !(kind === 'file' && Array.isArray(value)),
  }
}

/** The widgets that a port can name. All their code loads on demand. */
export const RICH_OUTPUTS: Record<string, OutputWidget> = Object.fromEntries(
  OUTPUT_KINDS.map((kind) => [kind, widgetOf(kind)]),
)
