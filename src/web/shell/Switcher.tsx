import { useNavigate } from '@tanstack/react-router'
import { go } from 'fuzzysort'
import { Files, History, Search } from 'lucide-react'
import { Dialog } from 'radix-ui'
import { type KeyboardEvent, type ReactNode, useEffect, useId, useState } from 'react'
import { LONGEST_QUERY } from '../../model/library/words'
import { counted } from '../../model/wording'
import { currentSession } from '../api/session'
import { classes } from '../ui/classes'
import { useReturnFocus } from '../ui/focus'
import { Kbd } from '../ui/Kbd'
import { DestinationIcon } from './DestinationLinks'
import { type Destination, offeredTo, PAGES, teamPages } from './destinations'
import { type Tools, useTools } from './use-tools'

const MOST_SHOWN = 30

/** With nothing typed, what is likely wanted. Otherwise the closest matches, and then the searches of results and files. */
function choicesFor(query: string, { all, recent, favouriteIds }: Tools): Destination[] {
  const q = query.trim()
  const pages = [...offeredTo(currentSession(), PAGES), ...teamPages(currentSession())]
  if (q === '') {
    const favourites = all.filter(({ toolId }) => toolId !== undefined && favouriteIds.has(toolId))
    return [...new Set([...recent, ...favourites, ...pages, ...all])].slice(0, MOST_SHOWN)
  }
  const matches = go(q, [...all, ...pages], {
    keys: ['title', 'detail', 'also'],
    limit: MOST_SHOWN,
    threshold: 0.2,
    // A match in the title counts for more than the same match elsewhere.
    scoreFn: (match) => match.score * (match[0]?.score ? 1 : 0.8),
  })
  const search = { detail: 'Search', also: '' }
  return [
    ...matches.map(({ obj }) => obj),
    {
      ...search,
      key: 'in history',
      title: `“${q}” in the history`,
      icon: History,
      link: { to: '/jobs', search: { q } },
    },
    {
      ...search,
      key: 'in files',
      title: `“${q}” in files`,
      icon: Files,
      link: { to: '/files', search: { q } },
    },
  ]
}

interface SwitcherProps {
  onClose: () => void
  /** It has led somewhere. */
  onNavigate: () => void
}

/** A combobox in a dialog: the focus stays in the field, which names the active option. */
export function Switcher({ onClose, onNavigate }: SwitcherProps): ReactNode {
  const returnFocus = useReturnFocus()
  const [query, setQuery] = useState('')
  // By key, so that a list which refreshes does not slide another choice under Enter.
  const [activeKey, setActiveKey] = useState<string>()
  const navigate = useNavigate()
  const listId = useId()
  const choices = choicesFor(query, useTools())
  const active = Math.max(
    0,
    choices.findIndex(({ key }) => key === activeKey),
  )
  const activeId = `${listId}-${active}`
  useEffect(() => {
    document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' })
  }, [activeId])

  function pick({ link }: Destination): void {
    onClose()
    void navigate(link).then(onNavigate)
  }

  function onKeyDown(event: KeyboardEvent): void {
    // The page behind has shortcuts of its own, such as Ctrl+Enter to run.
    if (event.key !== 'Escape' && event.key.toLowerCase() !== 'k') event.stopPropagation()
    if (event.nativeEvent.isComposing) return
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0
    if (step === 0 && event.key !== 'Enter') return
    event.preventDefault()
    const choice = choices.at((active + step) % choices.length)
    if (step !== 0) setActiveKey(choice?.key)
    else if (choice) pick(choice)
  }

  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-shade/50" />
        <Dialog.Content
          aria-describedby={undefined}
          onCloseAutoFocus={returnFocus}
          className="fixed inset-x-4 top-[10dvh] z-40 mx-auto flex max-h-[min(70dvh,30rem)] max-w-xl flex-col overflow-hidden rounded-lg border bg-surface shadow-xl outline-none"
        >
          <Dialog.Title className="sr-only">Go to</Dialog.Title>
          <div className="flex items-center gap-2 border-b px-4">
            <Search size={15} className="shrink-0 text-muted" />
            <input
              role="combobox"
              aria-label="Go to"
              aria-expanded
              aria-autocomplete="list"
              aria-controls={listId}
              aria-activedescendant={activeId}
              autoComplete="off"
              spellCheck={false}
              maxLength={LONGEST_QUERY}
              placeholder="Go to a tool, workflow, app or page"
              value={query}
              onChange={(event) => {
                setQuery(event.target.value)
                setActiveKey(undefined)
              }}
              onKeyDown={onKeyDown}
              className="h-12 min-w-0 flex-1 text-base outline-none placeholder:text-muted"
            />
            <span aria-hidden className="max-md:hidden">
              <Kbd>Esc</Kbd>
            </span>
          </div>
          <div
            id={listId}
            role="listbox"
            aria-label="Places"
            tabIndex={-1}
            className="scroll-py-1.5 overflow-y-auto p-1.5"
          >
            {choices.map((choice, index) => (
              // biome-ignore lint/a11y/useKeyWithClickEvents: the field takes the keys
              <div
                key={choice.key}
                id={`${listId}-${index}`}
                role="option"
                tabIndex={-1}
                aria-selected={index === active}
                onPointerMove={() => setActiveKey(choice.key)}
                onClick={() => pick(choice)}
                className={classes(
                  'flex cursor-pointer items-center gap-2.5 rounded-md px-2.5 py-2',
                  index === active && 'bg-accent/10 text-accent',
                )}
              >
                <DestinationIcon icon={choice.icon} />
                <span className="flex-1 truncate">{choice.title}</span>{' '}
                <span className="max-w-2/5 truncate text-xs text-muted">{choice.detail}</span>
              </div>
            ))}
          </div>
          <p role="status" className="sr-only">
            {counted(choices.length, 'choice')}
          </p>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  )
}
