import { Download } from 'lucide-react'
import { type ReactNode, useMemo } from 'react'
import type { LogEntry } from '../../model/job'
import { IconButton } from '../ui/Button'
import { CopyButton } from '../ui/CopyButton'
import { download } from '../ui/download'
import { useFollowEnd } from '../ui/use-follow-end'
import { logTail } from './log-text'

const SHOWN_CHARACTERS = 60_000

export function LogView({ log, filename }: { log: LogEntry[]; filename: string }): ReactNode {
  const { entries, isCut } = useMemo(() => logTail(log, SHOWN_CHARACTERS), [log])
  const following = useFollowEnd<HTMLPreElement>(entries)

  const wholeText = (): string => log.map(({ chunk }) => chunk).join('')

  return (
    <div>
      <div className="mb-1 flex items-center">
        <h3 className="font-medium">Log</h3>
        <span className="flex-1 px-2 text-xs text-muted">
          {isCut && 'Only its end is shown. Download it for the rest.'}
        </span>
        <IconButton
          icon={Download}
          label="Download the log"
          onClick={() => download(filename, wholeText())}
        />
        <CopyButton label="Copy the log" text={wholeText} />
      </div>
      <pre
        {...following}
        role="log"
        aria-label="Log"
        aria-live="off"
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
