import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { createContext, type ReactNode, useContext, useState } from 'react'
import { apiPath } from '../../../../client/api-client'
import type { Choice } from '../../../../model/widgets/inputs/kinds'
import { api } from '../../../api/client'
import { useAfterPause } from '../../../ui/use-after-pause'
import { Combobox } from './Combobox'
import { type TextProps, textWidget } from './text'

const TYPING_PAUSE_MS = 150

/** The function whose form this is. Without one, nothing is suggested. */
export const SuggestionSource = createContext<{ pkg: string; fn: string } | null>(null)

function AutocompleteField({ port, draft, onChange, control }: TextProps): ReactNode {
  const source = useContext(SuggestionSource)
  // Asking starts the tool, so a default or a restored value does not ask.
  const [typed, setTyped] = useState('')
  const q = useAfterPause(typed, TYPING_PAUSE_MS).trim()

  const path = source && apiPath`/packages/${source.pkg}/functions/${source.fn}/suggestions/${port.name}`
  const isAsking = path !== null && q !== ''
  const { data, error, isFetching } = useQuery({
    queryKey: ['suggestions', path, q],
    queryFn: ({ signal }) => api.get<{ suggestions: Choice[] }>(path ?? '', { query: { q }, signal }),
    enabled: isAsking,
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
  })
  const labels = isAsking ? (data?.suggestions.map(({ label }) => label) ?? []) : []
  const waiting = isFetching && labels.length === 0 ? 'Looking…' : undefined

  return (
    <Combobox
      {...control}
      placeholder="Type to search"
      text={draft.text}
      onText={(text) => {
        setTyped(text)
        onChange({ text })
      }}
      labels={labels}
      onPick={(index) => onChange({ text: labels[index] ?? '' })}
      note={error ? `No suggestions. ${error.message}` : waiting}
    />
  )
}

export const autocompleteInput = textWidget(AutocompleteField)
