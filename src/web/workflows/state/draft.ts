import { parseJson, writeJson } from '../../../model/json'
import type { Graph } from '../../../model/workflows/graph'
import { readGraph } from '../../../model/workflows/read-graph'
import { currentSession } from '../../api/session'
import { ownKey } from '../../ui/stored'
import { EDITOR_LIMITS } from './limits'

export interface Draft {
  /** The version that the edits started from, or 0. */
  baseVersion: number
  graph: Graph
}

type Shelf = () => Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>

/**
 * A workflow's unsaved edits, kept twice: for this tab, so that a second tab cannot overwrite them before
 * a reload, and for the browser, so that they outlast the tab. A browser may refuse either.
 */
export class DraftKeeper {
  private readonly key: string
  private own: string | null = null

  /** By id, as a slug may come to name another workflow. */
  constructor(
    workflowId: string,
    private readonly tab: Shelf = () => sessionStorage,
    private readonly browser: Shelf = () => localStorage,
    user = currentSession()?.user,
  ) {
    this.key = `toolcrib.${ownKey('workflow-draft', workflowId, user)}`
  }

  read(): Draft | undefined {
    for (const shelf of [this.tab, this.browser]) {
      const text = attempt(() => shelf().getItem(this.key))
      const draft = text ? attempt(() => readDraft(text)) : undefined
      if (!draft) continue
      this.own = text ?? null
      return draft
    }
    return undefined
  }

  /** False when a reload would lose it. */
  keep(draft: Draft): boolean {
    const text = writeJson(draft)
    const [inTab, inBrowser] = [this.tab, this.browser].map((shelf) =>
      attempt(() => {
        shelf().setItem(this.key, text)
        return true
      }),
    )
    // An older draft in the tab would be preferred to the one that the browser took.
    if (!inTab && inBrowser) attempt(() => this.tab().removeItem(this.key))
    if (inBrowser) this.own = text
    return Boolean(inTab || inBrowser)
  }

  /** Leaves alone what another tab has kept since. */
  forget(): void {
    attempt(() => this.tab().removeItem(this.key))
    attempt(() => this.browser().getItem(this.key) === this.own && this.browser().removeItem(this.key))
  }
}

function readDraft(text: string): Draft | undefined {
  const { baseVersion, graph: stored } = parseJson<Draft>(text)
  const { graph, report } = readGraph(stored, EDITOR_LIMITS)
  return report.valid && Number.isInteger(baseVersion) ? { baseVersion, graph } : undefined
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
