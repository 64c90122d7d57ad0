import type { ReactNode } from 'react'

export function Kbd({ children }: { children: string }): ReactNode {
  return <kbd className="rounded border bg-canvas px-1.5 py-0.5 font-sans text-xs text-muted">{children}</kbd>
}
