import { type ReactNode, useMemo, useState } from 'react'
import { childType } from '../../../../model/types/walk-type'
import { withUnit } from '../../../../model/widgets/outputs/display'
import type { Position, TreeNode } from '../../../../model/widgets/outputs/shapes'
import { readTime, timeText } from '../../../../model/widgets/outputs/times'
import { grouped } from '../../../../model/wording'
import { classes } from '../../../ui/classes'
import { Pager, pageOf, usePaging } from '../../../ui/Pager'
import { useFollowEnd } from '../../../ui/use-follow-end'
import { ValueRows } from '../../ValueRows'
import { heightLimit, type RichProps } from './view'

const ITEMS_PER_PAGE = 50
const SHOWN_LOG_LINES = 1000
/** A tree starts with about this many nodes in sight. */
const OPEN_NODES = 60

export function Nothing({ of }: { of: string }): ReactNode {
  return <p className="text-muted">There are no {of}.</p>
}

export function PairsView({ shape: { pairs }, port, label }: RichProps<'kv'>): ReactNode {
  const rows = useMemo(() => {
    const holder = (port.type.kind === 'struct' && childType(port.type, 'pairs')) || port.type
    const unit = port.widget?.options.unit
    return pairs.map(({ key, value }, index) => {
      const type = childType(holder, key)
      const isPlainNumber = !type && typeof value === 'number' && typeof unit === 'string'
      return { name: `${index + 1}. ${key}`, label: isPlainNumber ? withUnit(key, unit) : key, value, type }
    })
  }, [pairs, port])
  if (rows.length === 0) return <Nothing of="values" />
  return (
    <div className="border-l-2 pl-3">
      <ValueRows rows={rows} within={label} />
    </div>
  )
}

/** `room` is how many nodes this one may show before the reader opens any. */
function Branch({ node: { label, children }, room }: { node: TreeNode; room: number }): ReactNode {
  const [isOpen, setOpen] = useState(room === OPEN_NODES || children.length <= room)
  const paging = usePaging(children.length, ITEMS_PER_PAGE)
  if (children.length === 0) return <p className="py-0.5 pl-3.5">{label}</p>
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="py-0.5 marker:text-muted">
        {label} {!isOpen && <span className="text-xs text-muted">({children.length})</span>}
      </summary>
      {isOpen && (
        <div className="ml-1 border-l pl-3.5">
          <ul>
            {pageOf(children, paging).map(([child, index]) => (
              <li key={index}>
                <Branch node={child} room={room / children.length - 1} />
              </li>
            ))}
          </ul>
          <Pager paging={paging} noun={`parts of ${label}`} />
        </div>
      )}
    </details>
  )
}

export function TreeView({ shape: { root } }: RichProps<'tree'>): ReactNode {
  return <Branch node={root} room={OPEN_NODES} />
}

/** As the tool wrote it, so in its own zone. */
function writtenTime(t: Position): string {
  return readTime(t) === undefined ? String(t) : String(t).replace('T', ' ').replace(/Z$/, ' UTC')
}

export function TimelineView({ shape, label, display }: RichProps<'timeline'>): ReactNode {
  const events = useMemo(() => {
    const timed = shape.events.map((event) => ({
      ...event,
      at: typeof event.t === 'number' ? event.t : (readTime(event.t) ?? Number.NaN),
    }))
    return timed.some(({ at }) => Number.isNaN(at)) ? timed : timed.sort((a, b) => a.at - b.at)
  }, [shape])
  const paging = usePaging(events.length, ITEMS_PER_PAGE)
  if (events.length === 0) return <Nothing of="events" />
  return (
    <>
      <ol aria-label={label} className="grid grid-cols-[fit-content(40%)_1fr] gap-x-4">
        {pageOf(events, paging).map(([{ t, label: title, description }, index]) => (
          <li key={index} className="col-span-2 grid grid-cols-subgrid">
            <span className="py-1.5 text-right text-muted">
              {`${writtenTime(t)} ${display.unit ?? ''}`.trim()}
            </span>
            <span className="relative min-w-0 border-l-2 py-1.5 pl-4 before:absolute before:top-3 before:-left-[5px] before:size-2 before:rounded-full before:bg-accent">
              {title}
              {description && <span className="block text-xs text-muted">{description}</span>}
            </span>
          </li>
        ))}
      </ol>
      <Pager paging={paging} noun={`events of ${label}`} />
    </>
  )
}

function levelLook(level: string): string {
  if (/^(err|fatal|crit)/i.test(level)) return 'text-bad'
  return /^warn/i.test(level) ? 'text-warn' : /^(debug|trace)/i.test(level) ? 'text-muted' : ''
}

export function LogLinesView({ shape: { lines }, label, enlarged }: RichProps<'log'>): ReactNode {
  const following = useFollowEnd<HTMLDivElement>(lines)
  if (lines.length === 0) return <Nothing of="lines" />
  const skipped = Math.max(0, lines.length - SHOWN_LOG_LINES)
  return (
    <div
      {...following}
      role="log"
      aria-label={label}
      aria-live="off"
      className={classes(
        'overflow-auto rounded-md bg-sunken p-3 font-mono text-xs leading-relaxed',
        heightLimit(enlarged),
      )}
    >
      {skipped > 0 && <p className="text-muted">Copy the log for its first {grouped(skipped)} lines.</p>}
      {lines.slice(skipped).map(({ t, level, message }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the lines hold no state
        <p key={skipped + index} className={classes('whitespace-pre-wrap', levelLook(level))}>
          {t !== undefined && <span className="text-muted">{logTime(t)} </span>}
          {level && `${level.toUpperCase().padEnd(7)} `}
          {message}
        </p>
      ))}
    </div>
  )
}

/** Small numbers count from the start of the run, not from 1970. */
function logTime(t: Position): string {
  if (typeof t === 'string') return writtenTime(t)
  return t < 1e8 ? `${t.toFixed(3)} s` : `${timeText(t * 1000)} UTC`
}
