import { ListFilter, Search, Star } from 'lucide-react'
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import { LONGEST_QUERY } from '../../model/library/words'
import { Button } from '../ui/Button'
import { classes } from '../ui/classes'
import { Select } from '../ui/Select'
import { useLibrary } from './api'
import { isNarrowed, type SharedFilter } from './filters'

const TYPING_PAUSE_MS = 150

interface FilterBarProps {
  filter: SharedFilter
  searchLabel: string
  placeholder: string
  onChange: (change: SharedFilter) => void
  onClear: () => void
  /** The page's own filters, and those of them that are used less. */
  children: ReactNode
  more?: ReactNode
}

export function FilterBar({
  filter,
  searchLabel,
  placeholder,
  onChange,
  onClear,
  children,
  more,
}: FilterBarProps): ReactNode {
  const tags = useLibrary().data?.tags ?? []
  const [showsMore, setShowsMore] = useState(Boolean(filter.since ?? filter.until))
  return (
    <search className="flex flex-col gap-2">
      <div className="flex flex-wrap items-center gap-2">
        <SearchField
          label={searchLabel}
          placeholder={placeholder}
          query={filter.q ?? ''}
          onSearch={(q) => onChange({ q: q || undefined })}
        />
        {children}
        {(tags.length > 0 || filter.tag) && (
          <FilterChoice
            label="Tag"
            any="Any tag"
            value={filter.tag}
            options={tags}
            onChange={(tag) => onChange({ tag })}
          />
        )}
        <Button
          icon={Star}
          aria-pressed={filter.starred !== undefined}
          onClick={() => onChange({ starred: filter.starred ? undefined : 'true' })}
          className={classes(filter.starred && '*:fill-warn *:text-warn')}
        >
          Starred
        </Button>
        <Button
          variant="quiet"
          icon={ListFilter}
          aria-expanded={showsMore}
          onClick={() => setShowsMore(!showsMore)}
        >
          More
        </Button>
        {isNarrowed(filter) && (
          <Button variant="quiet" onClick={onClear}>
            Clear
          </Button>
        )}
      </div>
      {showsMore && (
        <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
          {(['since', 'until'] as const).map((end) => (
            <label key={end} className="flex items-center gap-2 whitespace-nowrap text-muted">
              {end === 'since' ? 'From' : 'To'} (UTC)
              <input
                type="date"
                max="9999-12-31"
                value={filter[end] ?? ''}
                onChange={(event) => onChange({ [end]: event.target.value || undefined })}
                className="control w-auto text-ink"
              />
            </label>
          ))}
          {more}
        </div>
      )}
    </search>
  )
}

interface FilterChoiceProps<T> {
  label: string
  any: string
  value: T | undefined
  options: readonly T[]
  wordFor?: (option: T) => string
  onChange: (value: T | undefined) => void
}

/** A value from the address that is not among the options is shown all the same, as it does narrow the list. */
export function FilterChoice<T extends string>({
  label,
  any,
  value,
  options,
  wordFor,
  onChange,
}: FilterChoiceProps<T>): ReactNode {
  const all = [...new Set(value === undefined ? options : [...options, value])]
  return (
    <Select
      aria-label={label}
      value={value ?? ''}
      onChange={(event) => onChange(all.find((option) => option === event.target.value))}
      className="max-w-44"
    >
      <option value="">{any}</option>
      {all.map((option) => (
        <option key={option} value={option}>
          {wordFor?.(option) ?? option}
        </option>
      ))}
    </Select>
  )
}

interface SearchFieldProps {
  label: string
  placeholder: string
  query: string
  onSearch: (query: string) => void
}

function SearchField({ label, placeholder, query, onSearch }: SearchFieldProps): ReactNode {
  // Null while the field shows the address's query, so that Back and Clear reach it.
  const [typed, setTyped] = useState<string | null>(null)
  if (typed === query) setTyped(null)
  const search = useEffectEvent(onSearch)
  useEffect(() => {
    if (typed === null) return
    const timer = setTimeout(() => search(typed), TYPING_PAUSE_MS)
    return () => clearTimeout(timer)
  }, [typed])
  return (
    <div className="relative flex min-w-0 flex-1 basis-64 items-center">
      <Search size={14} className="pointer-events-none absolute left-2.5 text-muted" />
      <input
        type="search"
        aria-label={label}
        placeholder={placeholder}
        maxLength={LONGEST_QUERY}
        value={typed ?? query}
        onChange={(event) => setTyped(event.target.value)}
        className="control pl-8"
      />
    </div>
  )
}
