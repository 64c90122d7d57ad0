import { useState } from 'react'
import { writeJson } from '../../../model/json'

/**
 * A field's own draft of a value that lives in the graph. The draft may be half typed, so it is made
 * anew only when the value changes from elsewhere, as by undo. `enter` names the value that it reads as.
 */
export function useDraftOf<D>(
  value: unknown,
  toDraft: () => D,
): [draft: D, enter: (draft: D, readsAs: unknown) => void] {
  const written = writeJson([value])
  const [state, setState] = useState(() => ({ written, draft: toDraft() }))
  const enter = (draft: D, readsAs: unknown): void => setState({ written: writeJson([readsAs]), draft })
  if (state.written === written) return [state.draft, enter]
  const draft = toDraft()
  setState({ written, draft })
  return [draft, enter]
}
