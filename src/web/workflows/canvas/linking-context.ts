import { createContext } from 'react'
import type { End, Linking } from '../state/linking'

export interface LinkingControl {
  linking: Linking | null
  /** A click or key on a port: it starts an edge, or ends the one that was started. */
  pick(end: End): void
}

/** Null on a canvas that cannot be edited. It changes when an edge starts or ends, and never in between. */
export const LinkingContext = createContext<LinkingControl | null>(null)
