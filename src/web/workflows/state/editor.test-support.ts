import type { Lookup, Signature } from '../../../model/workflows/graph'
import { DraftKeeper } from './draft'
import { Editor } from './editor'
import { EMPTY_GRAPH } from './edits'
import { AT_ORIGIN, withInputs } from './fragments'

export const port = (name, typeName, unit?, more = {}) => ({
  name,
  required: true,
  type: { kind: 'number', name: typeName, ...(unit && { unit }) },
  ...more,
})

export const signature = (id, inputs, outputs): Signature => ({
  id,
  name: id,
  reference: id,
  portsDeclared: true,
  inputs,
  outputs,
})

export const BAR = signature(
  'bar',
  [port('force', 'Force'), port('length', 'Length', 'mm', { required: false, default: 1500 })],
  [port('stretch', 'Length', 'mm'), port('reaction', 'Force')],
)

export const lookup: Lookup = {
  function: (id) => (id === 'bar' ? BAR : undefined),
  workflow: () => undefined,
}

export const barNode = (more = {}) => ({
  node_key: 'bar',
  node_kind: 'function',
  function_version_id: 'bar',
  ...AT_ORIGIN,
  ...more,
})
export const wiredBar = () => withInputs(barNode(), BAR.inputs)

export function edge(from: string, to: string) {
  const [[source_node_key, source_port], [target_node_key, target_port]] = [from.split('.'), to.split('.')]
  return { source_node_key, source_port, target_node_key, target_port }
}

/** Behaves as a browser's storage does, which refuses what exceeds its quota. */
export function shelf(quota = Number.POSITIVE_INFINITY) {
  const items = new Map<string, string>()
  return () => ({
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, text) {
      if (text.length > quota) throw new DOMException('Full', 'QuotaExceededError')
      items.set(key, text)
    },
  })
}

export function openEditor({
  tab = shelf(),
  browser = shelf(),
  user = null,
  saved = { baseVersion: 0, graph: EMPTY_GRAPH },
} = {}) {
  const keeper = new DraftKeeper('id', tab, browser, user)
  return new Editor(lookup, keeper, saved, keeper.read())
}
