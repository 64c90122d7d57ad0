import { Download } from 'lucide-react'
import { type ReactNode, useLayoutEffect, useMemo, useRef } from 'react'
import type { LogEntry } from '../../model/job'
import { IconButton } from '../ui/Button'
import { CopyButton } from '../ui/CopyButton'
import { logTail } from './log-text'

const SHOWN_CHARACTERS = 60_000

/** Follows the end of a growing log, unless the reader has scrolled up. */
export function LogView({ log, filename }: { log: LogEntry[]; filename: string }): ReactNode {
  const { entries, isCut } = useMemo(() => logTail(log, SHOWN_CHARACTERS), [log])
  const box = useRef<HTMLPreElement>(null)
  const isFollowing = useRef(true)
  useLayoutEffect(() => {
    if (isFollowing.current && entries.length > 0) box.current?.scrollTo({ top: box.current.scrollHeight })
  }, [entries])

  const wholeText = (): string => log.map(({ chunk }) => chunk).join('')

  function download(): void {
    const href = URL.createObjectURL(new Blob([wholeText()], { type: 'text/plain' }))
    Object.assign(document.createElement('a'), { href, download: filename }).click()
    setTimeout(() => URL.revokeObjectURL(href), 60_000)
  }

  return (
    <div>
      <div className="mb-1 flex items-center">
        <h3 className="font-medium">Log</h3>
        <span className="flex-1 px-2 text-xs text-muted">
          {isCut && 'Only its end is shown. Download it for the rest.'}
        </span>
        <IconButton icon={Download} label="Download the log" onClick={download} />
        <CopyButton label="Copy the log" text={wholeText} />
      </div>
      <pre
        ref={box}
        role="log"
        aria-label="Log"
        aria-live="off"
        onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
          isFollowing.current = scrollHeight - scrollTop - clientHeight < 24
        }}
        className="max-h-72 overflow-auto rounded-md bg-sunken p-3 text-xs leading-relaxed whitespace-pre-wrap"
      >
        {entries.map(({ kind, chunk }, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the entries hold no state
          <span key={index} className={kind === 'stderr' ? 'text-warn' : undefined}>
            {chunk}
          </span>
        ))}
      </pre>
    </div>
  )
}
