import type { ReactNode } from 'react'

export function Labelled({
  label,
  grow,
  children,
}: {
  label: string
  grow?: boolean
  children: ReactNode
}): ReactNode {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child.
    <label className={`flex min-w-0 flex-col gap-1 ${grow ? 'flex-1 basis-40' : ''}`}>
      <span className="text-xs text-muted">{label}</span>
      {children}
    </label>
  )
}
