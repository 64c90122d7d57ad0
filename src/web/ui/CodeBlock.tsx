import type { ReactNode } from 'react'
import { CopyButton } from './CopyButton'
import { scrollsByKeys } from './focus'

/** `name` says what the text is, for its Copy button. */
export function CodeBlock({ name, children }: { name: string; children: string }): ReactNode {
  return (
    <div className="flex items-start rounded-md bg-sunken">
      <pre ref={scrollsByKeys} className="max-h-96 min-w-0 flex-1 overflow-auto p-3 text-xs leading-relaxed">
        {children}
      </pre>
      <div className="flex p-1.5">
        <CopyButton label={`Copy ${name}`} text={() => children} />
      </div>
    </div>
  )
}
