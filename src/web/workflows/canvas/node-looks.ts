import {
  Ban,
  CircleCheck,
  CircleMinus,
  CircleX,
  Clock,
  LoaderCircle,
  type LucideIcon,
  Merge,
  Split,
  SquareFunction,
  TextCursorInput,
  Workflow,
} from 'lucide-react'
import type { NodeState } from '../../../api/schemas/workflows'
import type { NodeKind } from '../../../model/workflows/graph'
import type { Tone } from '../../ui/tone'

export const KIND_LOOKS: Record<NodeKind, { word: string; icon: LucideIcon; tone: Tone }> = {
  input: { word: 'Input', icon: TextCursorInput, tone: 'neutral' },
  function: { word: 'Function', icon: SquareFunction, tone: 'accent' },
  if: { word: 'If', icon: Split, tone: 'warn' },
  merge: { word: 'Merge', icon: Merge, tone: 'warn' },
  workflow: { word: 'Workflow', icon: Workflow, tone: 'accent' },
}

export const NODE_STATUS_LOOKS: Record<NodeState['status'], { word: string; icon: LucideIcon; tone: Tone }> =
  {
    pending: { word: 'Waiting', icon: Clock, tone: 'neutral' },
    running: { word: 'Running', icon: LoaderCircle, tone: 'accent' },
    success: { word: 'Succeeded', icon: CircleCheck, tone: 'good' },
    failed: { word: 'Failed', icon: CircleX, tone: 'bad' },
    cancelled: { word: 'Cancelled', icon: Ban, tone: 'neutral' },
    skipped: { word: 'Skipped', icon: CircleMinus, tone: 'neutral' },
  }
