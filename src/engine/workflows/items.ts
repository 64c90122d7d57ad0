import { Refusal } from '../../model/refusal'
import type { Port } from '../../model/types/port-type'
import { getOwn, setOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import { counted, listed } from '../../model/wording'
import type { PlanFunction } from '../../model/workflows/plan-types'
import type { Call } from './run-state'

/** A function node as the jobs that it needs: one, or with `for_each` one for each item. */
export interface Items {
  count: number
  /** The outputs of one job. */
  ports: Port[]
  inputsOf(item: number): Values
  /** The node's outputs, from those of each job in the order of the items. */
  gather(results: Values[]): Values
}

/** Throws a `Refusal` when the lists do not line up. */
export function itemsOf({ node, given }: Call<PlanFunction>): Items {
  if (node.for_each.length === 0)
    return { count: 1, ports: node.outputs, inputsOf: () => given, gather: ([only = {}]) => only }
  const lists = node.for_each.map((name): [string, Value[]] => {
    const list = getOwn(given, name)
    if (Array.isArray(list)) return [name, list]
    throw new Refusal('invalid', `for_each needs a list for ${name}, but what feeds it gave none.`)
  })
  const count = lists[0]?.[1].length ?? 0
  if (lists.some(([, list]) => list.length !== count)) {
    const lengths = lists.map(([name, list]) => `${name} has ${counted(list.length, 'item')}`)
    throw new Refusal('invalid', `for_each needs lists of equal length, but ${listed(lengths, 'and')}.`)
  }
  return {
    count,
    ports: node.outputs.map((port) => (port.type.kind === 'list' ? { ...port, type: port.type.item } : port)),
    inputsOf(item) {
      const inputs = { ...given }
      for (const [name, list] of lists) setOwn(inputs, name, list[item] ?? null)
      return inputs
    },
    // An optional output that an item left out is null, so that the lists stay in line.
    gather: (results) =>
      Object.fromEntries(
        node.outputs.map(({ name }) => [name, results.map((outputs) => getOwn(outputs, name) ?? null)]),
      ),
  }
}
