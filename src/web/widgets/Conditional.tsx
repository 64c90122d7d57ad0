import { type ReactNode, useContext, useState } from 'react'
import { isWithin, ProblemsContext } from './problems'

interface ConditionalProps {
  applies: boolean
  path: string
  children: ReactNode
}

/** A field that shows only while it applies. It is sent either way, so one with a problem comes out to be mended. */
export function Conditional({ applies, path, children }: ConditionalProps): ReactNode {
  const { byPath } = useContext(ProblemsContext)
  const [revealed, setRevealed] = useState(false)
  const wanted = !applies && (revealed || [...byPath.keys()].some((place) => isWithin(place, path)))
  if (wanted !== revealed) setRevealed(wanted)
  if (!applies && !wanted) return null
  return (
    <div className="min-w-0">
      {children}
      {wanted && (
        <p className="mt-1 text-xs text-muted">Your other choices hide this input, but it is still sent.</p>
      )}
    </div>
  )
}
