import { type ReactNode, useEffect, useState } from 'react'
import { formatDuration } from '../ui/format'

export function Elapsed({ since }: { since: string }): ReactNode {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 100)
    return () => clearInterval(timer)
  }, [])
  return (
    <span role="timer" className="text-xs text-muted">
      {formatDuration(Math.max(0, now - Date.parse(since)))}
    </span>
  )
}
