import { BaseEdge, EdgeLabelRenderer, type EdgeProps, getBezierPath } from '@xyflow/react'
import { CircleX, TriangleAlert } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { classes } from '../../ui/classes'
import { TONE_TEXT, type Tone } from '../../ui/tone'
import type { Wire } from './drawing'
import type { WireEdge } from './elements'
import { pathAlong } from './lanes'

const LONGEST_LABEL = 14

export function toneOf({ allowed, warning }: Wire): Tone {
  if (!allowed) return 'bad'
  return warning ? 'warn' : 'neutral'
}

/** All that is known of an edge, as sentences. */
export function wireWords({ reason, conversion, warning }: Wire): string {
  return [reason, conversion && `It converts ${conversion}.`, warning].filter(Boolean).join('\n')
}

export function WireView(props: EdgeProps<WireEdge>): ReactNode {
  const [isHovered, setHovered] = useState(false)
  const wire = props.data?.wire as Wire
  const { conversion, lane } = wire
  const [source, target] = [
    { x: props.sourceX, y: props.sourceY },
    { x: props.targetX, y: props.targetY },
  ]
  // A lane is found when a drag ends, and until then an end may have passed it.
  const followsLane = lane && source.x < lane.from && lane.to < target.x
  const [path, x, y] = followsLane ? pathAlong(source, lane, target) : getBezierPath(props)
  const tone = toneOf(wire)
  const Icon = wire.allowed ? wire.warning && TriangleAlert : CircleX
  const centred = { transform: `translate(${x}px, ${y}px) translate(-50%, -50%)` }
  const above = { transform: `translate(${x}px, ${y - 16}px) translate(-50%, -100%)` }
  return (
    <g
      className="wire"
      data-tone={tone}
      data-run={wire.run}
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
    >
      <BaseEdge path={path} interactionWidth={18} />
      {(Icon || conversion || isHovered) && (
        <EdgeLabelRenderer>
          {(Icon || conversion) && (
            <div
              style={centred}
              className={classes(
                'absolute flex items-center gap-1 rounded-full border bg-surface px-1.5 py-0.5 text-[11px] leading-3.5 font-medium whitespace-nowrap',
                Icon ? TONE_TEXT[tone] : 'card-detail border-accent/40 text-accent',
              )}
            >
              {Icon && <Icon role="img" aria-label={wire.warning ?? wire.reason} size={12} />}
              {conversion && (conversion.length > LONGEST_LABEL ? 'converts' : conversion)}
            </div>
          )}
          {isHovered && (
            <div
              role="tooltip"
              style={above}
              className="absolute z-[2000] w-max max-w-72 rounded-md bg-ink px-2.5 py-1.5 text-xs whitespace-pre-line text-surface"
            >
              {wireWords(wire)}
            </div>
          )}
        </EdgeLabelRenderer>
      )}
    </g>
  )
}
