import type { ReactNode } from 'react'

export function ProblemList({ id, messages }: { id?: string; messages: string[] }): ReactNode {
  if (messages.length === 0) return null
  return (
    <p id={id} role="alert" className="mt-1 text-xs whitespace-pre-line text-bad">
      {messages.join('\n')}
    </p>
  )
}
