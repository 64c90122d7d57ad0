export interface History<T> {
  past: T[]
  present: T
  future: T[]
  /** What the last change was about. Further changes about the same join it as one step. */
  topic?: string
}

export const KEPT_STEPS = 200

export function startHistory<T>(present: T): History<T> {
  return { past: [], present, future: [] }
}

export function record<T>(history: History<T>, present: T, topic?: string): History<T> {
  const joins = topic !== undefined && topic === history.topic
  const past = joins ? history.past : [...history.past, history.present].slice(-KEPT_STEPS)
  return { past, present, future: [], topic }
}

export function undo<T>(history: History<T>): History<T> {
  const { past, present, future } = history
  if (past.length === 0) return history
  return { past: past.slice(0, -1), present: past.at(-1) as T, future: [present, ...future] }
}

export function redo<T>(history: History<T>): History<T> {
  const { past, present, future } = history
  if (future.length === 0) return history
  return { past: [...past, present], present: future[0] as T, future: future.slice(1) }
}
