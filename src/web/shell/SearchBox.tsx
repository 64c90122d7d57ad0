import { Search } from 'lucide-react'
import type { KeyboardEvent, ReactNode, Ref } from 'react'
import { Kbd } from '../ui/Kbd'

interface SearchBoxProps {
  ref: Ref<HTMLInputElement>
  label: string
  query: string
  onChange: (query: string) => void
  /** The first match: Enter clicks it, and the down arrow goes to it. */
  findFirst: () => HTMLElement | null | undefined
}

/** The field above a list that `/` leads to. */
export function SearchBox({ ref, label, query, onChange, findFirst }: SearchBoxProps): ReactNode {
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') onChange('')
    else if (event.key === 'ArrowDown') {
      event.preventDefault()
      findFirst()?.focus()
    } else if (event.key === 'Enter' && query && !event.ctrlKey && !event.metaKey) {
      findFirst()?.click()
      onChange('')
    }
  }

  return (
    <div className="relative flex items-center">
      <Search size={14} className="pointer-events-none absolute left-2.5 text-muted" />
      <input
        ref={ref}
        type="search"
        aria-label={label}
        aria-keyshortcuts="/"
        placeholder={label}
        value={query}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={onKeyDown}
        className="control border-line bg-canvas pl-8"
      />
      {!query && (
        <span aria-hidden className="pointer-events-none absolute right-2 max-md:hidden">
          <Kbd>/</Kbd>
        </span>
      )}
    </div>
  )
}
