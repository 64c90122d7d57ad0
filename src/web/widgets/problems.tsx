import { createContext, type ReactNode, useContext, useLayoutEffect } from 'react'

export interface FormProblems {
  byPath: Map<string, string[]>
  /** Says that a field shows the problems of this path, until the returned function is called. */
  claim: (path: string) => () => void
}

export const ProblemsContext = createContext<FormProblems>({ byPath: new Map(), claim: () => () => {} })

/** The caller must show them: the form lists only those that no field has claimed. */
export function useProblemsAt(path: string): string[] {
  const { byPath, claim } = useContext(ProblemsContext)
  const messages = byPath.get(path)
  const hasAny = messages !== undefined
  useLayoutEffect(() => (hasAny ? claim(path) : undefined), [hasAny, claim, path])
  return messages ?? []
}

export function ProblemList({ id, messages }: { id?: string; messages: string[] }): ReactNode {
  if (messages.length === 0) return null
  return (
    <p id={id} role="alert" className="mt-1 text-xs whitespace-pre-line text-bad">
      {messages.join('\n')}
    </p>
  )
}
