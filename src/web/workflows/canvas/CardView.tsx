import { type NodeProps, useUpdateNodeInternals } from '@xyflow/react'
import { CircleAlert, Repeat } from 'lucide-react'
import { memo, type ReactNode, useEffect, useRef } from 'react'
import { classes } from '../../ui/classes'
import { TONE_FILL, TONE_TEXT } from '../../ui/tone'
import type { Card, Row } from './drawing'
import { type CardNode, nodeId } from './elements'
import { HEADER_HEIGHT, ROW_HEIGHT } from './geometry'
import { KIND_LOOKS, NODE_STATUS_LOOKS } from './node-looks'
import { PortDot, usePortMood } from './PortDot'

/** React Flow passes the position too, which changes with each frame of a drag. The body does not need it. */
export function CardView({ data, selected }: NodeProps<CardNode>): ReactNode {
  return <CardBody card={data.card} isSelected={selected} />
}

interface CardProps {
  card: Card
  isSelected: boolean
}

const CardBody = memo(function CardBody({ card, isSelected }: CardProps): ReactNode {
  const { key, head, rows, run, problems, width, height } = card
  const { word, icon: Icon, tone } = run ? NODE_STATUS_LOOKS[run.status] : KIND_LOOKS[card.kind]
  useRemeasure(card)
  return (
    <div style={{ width, height }} className="card" data-key={key} data-status={run?.status}>
      <div
        style={{ height: HEADER_HEIGHT }}
        className="relative flex items-center gap-2 px-2.5"
        data-port={head?.port}
        data-side={head?.side}
      >
        <span
          className={classes(
            'grid size-6 shrink-0 place-items-center rounded-md',
            !run && 'card-detail',
            TONE_FILL[tone],
            TONE_TEXT[tone],
          )}
        >
          <Icon
            role="img"
            aria-label={word}
            size={14}
            className={run?.status === 'running' ? 'motion-safe:animate-spin' : undefined}
          />
        </span>
        <div className="min-w-0 flex-1">
          <div title={card.title} className="card-title truncate text-[13px] leading-4.5 font-semibold">
            {card.title}
          </div>
          <div
            title={card.subtitle}
            className={classes(
              'card-detail truncate text-[11px] leading-3.5',
              !head?.isValue && 'text-muted',
            )}
          >
            {card.subtitle}
          </div>
        </div>
        {problems.length > 0 && (
          <span title={problems.join('\n')} className="text-bad">
            <CircleAlert role="img" aria-label="Has problems" size={14} />
          </span>
        )}
        {head && <PortDot nodeKey={key} row={head} isSelected={isSelected} />}
        {rows.length > 0 && <div className="card-detail absolute inset-x-0 bottom-0 h-px bg-line" />}
        {run?.done !== undefined && (
          <div style={{ width: `${100 * run.done}%` }} className="absolute bottom-0 left-0 h-0.5 bg-accent" />
        )}
      </div>
      {rows.map((row) => (
        <RowView key={`${row.side} ${row.port}`} nodeKey={key} row={row} isSelected={isSelected} />
      ))}
    </div>
  )
})

function RowView({
  nodeKey,
  row,
  isSelected,
}: {
  nodeKey: string
  row: Row
  isSelected: boolean
}): ReactNode {
  const mood = usePortMood(nodeKey, row)
  const isOutput = row.side === 'source'
  return (
    <div
      style={{ height: ROW_HEIGHT }}
      title={row.problem ?? `${row.port}: ${row.note}`}
      data-port={row.port}
      data-side={row.side}
      className={classes(
        'card-row relative flex items-center gap-1.5 px-3 text-xs',
        isOutput && 'justify-end',
        mood === 'accepts' && 'bg-good/15',
        mood === 'warns' && 'bg-warn/15',
        mood === 'refuses' && '*:opacity-40',
      )}
    >
      <span className={classes('truncate', isOutput && 'font-medium', row.problem && 'text-bad')}>
        {row.label}
      </span>
      {row.isEach && <Repeat role="img" aria-label="For each" size={12} className="shrink-0 text-accent" />}
      <span
        className={classes(
          'text-[11px]',
          isOutput && '-order-1',
          row.isValue
            ? 'shrink-0 rounded bg-sunken px-1.5 whitespace-nowrap'
            : 'shrink-[99] truncate text-muted',
        )}
      >
        {row.note}
      </span>
      <PortDot nodeKey={nodeKey} row={row} isSelected={isSelected} />
    </div>
  )
}

/** React Flow finds the ports again when a card's size changes, but not when only their names do. */
function useRemeasure({ key, rows }: Card): void {
  const remeasure = useUpdateNodeInternals()
  const ports = rows.map(({ side, port }) => `${side} ${port}`).join('\n')
  const measured = useRef(ports)
  useEffect(() => {
    if (measured.current !== ports) remeasure(nodeId(key))
    measured.current = ports
  }, [ports, key, remeasure])
}
