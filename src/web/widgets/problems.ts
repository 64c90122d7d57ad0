import { createContext, useContext, useLayoutEffect } from 'react'
import type { Problem } from '../../model/result'

export interface FormProblems {
  byPath: Map<string, string[]>
  /** Says that a field shows the problems of this path, until the returned function is called. */
  claim: (path: string) => () => void
}

export const ProblemsContext = createContext<FormProblems>({ byPath: new Map(), claim: () => () => {} })

/** Whether `path` is `outer`, or a part of it. */
export function isWithin(path: string, outer: string): boolean {
  return path === outer || path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`)
}

/** The caller must show them: the form lists only those that no field has claimed. */
export function useProblemsWithin(outer: string, withParts = true): Problem[] {
  const { byPath, claim } = useContext(ProblemsContext)
  const paths = withParts ? [...byPath.keys()].filter((path) => isWithin(path, outer)) : [outer]
  const problems = paths.flatMap((path) => byPath.get(path)?.map((message) => ({ path, message })) ?? [])
  const claimed = JSON.stringify(problems.map(({ path }) => path))
  useLayoutEffect(() => {
    const releases = (JSON.parse(claimed) as string[]).map(claim)
    return () => {
      for (const release of releases) release()
    }
  }, [claimed, claim])
  return problems
}

export function useProblemsAt(path: string, withParts = false): string[] {
  return useProblemsWithin(path, withParts).map(({ message }) => message)
}
