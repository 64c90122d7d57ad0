import { expect } from 'bun:test'
import { parseJson, writeJson } from '../json'
import { Refusal } from '../refusal'
import { parseType } from '../types/parse-type'
import { applyUnits } from '../types/type-units'
import { carry } from './carry'
import { planOf, signatureOfWorkflow } from './plan'
import { FINDING_KINDS, problemsOf } from './report'
import { checkRunInputs } from './run-inputs'
import { validateGraph } from './validate'

/** `Length`, `Length@mm`, `Length~mm` for a unit in doubt, and `Float?` for an optional port. */
function portOf([name, spelling]) {
  const [, expression, mark, unit, optional] = /^(.*?)(?:([@~])(.*?))?(\?)?$/.exec(spelling)
  const { value: type } = applyUnits(parseType(expression).value, { unit: mark === '@' ? unit : undefined })
  return { name, type: mark === '~' ? { ...type, suspectedUnit: unit } : type, required: !optional }
}

const signatures = new Map()

export const lookup = { function: (id) => signatures.get(id), workflow: (id) => signatures.get(id) }

function find(reference) {
  const found = [...signatures.values()].findLast((signature) => signature.reference === reference)
  if (!found) throw new Refusal('not_found', 'There is no such thing.')
  return found
}

export const resolver = {
  function: async (wanted) => find(`${wanted.package}@${wanted.version ?? '1.0.0'}/${wanted.name}`),
  workflow: async ({ slug, version }) => find(`${slug}@${version ?? 1}`),
  workflowId: async (slug) => slug,
}

/** Declares a function, and gives its id. */
export function declare(inputs, outputs = {}, { name = `f${signatures.size}`, portsDeclared = true } = {}) {
  const [id, reference] = [`id-${name}`, `kit@1.0.0/${name}`]
  const ports = { inputs: Object.entries(inputs).map(portOf), outputs: Object.entries(outputs).map(portOf) }
  signatures.set(id, { id, name, reference, portsDeclared, ...ports })
  return id
}

/** Saves a graph as a version of the workflow whose id and slug are `slug`, and gives a node of it. */
export function nest(slug, inner, version = 1) {
  const identity = { workflowId: slug, versionId: `${slug}-${version}`, slug, version }
  signatures.set(identity.versionId, parseJson(writeJson(signatureOfWorkflow(inner, lookup, identity))))
  return { node_kind: 'workflow', workflow_version_id: identity.versionId }
}

export const call = (id, more = {}) => ({ node_kind: 'function', function_version_id: id, ...more })
export const gives = (type) => call(declare({}, { out: type }))
export const takes = (type, more = {}) => call(declare({ in: type }, { done: 'Boolean' }), more)
export const input = (type_expr, more = {}) => ({ node_kind: 'input', input_spec: { type_expr, ...more } })
export const IF = { node_kind: 'if' }
export const MERGE = { node_kind: 'merge' }

/** @example edge('a.out > b.in') */
export function edge(text) {
  const [, source_node_key, source_port, target_node_key, target_port] = /^(.*?)\.(.*) > (.*?)\.(.*)$/.exec(
    text,
  )
  return { source_node_key, source_port, target_node_key, target_port }
}

export function graph(nodes, ...edges) {
  return {
    nodes: Object.entries(nodes).map(([node_key, node]) => ({
      node_key,
      position_x: 0,
      position_y: 0,
      ...node,
    })),
    edges: edges.map(edge),
  }
}

/** The reasons of a report's lists that are not empty. */
export function reasonsIn(report) {
  const kinds = FINDING_KINDS.filter((kind) => report[kind].length > 0)
  return Object.fromEntries(kinds.map((kind) => [kind, report[kind].map(({ reason }) => reason)]))
}

export const findings = (value) => reasonsIn(validateGraph(value, lookup))

/** The plan of a graph that must be valid, after the trip through JSON that a stored one makes. */
export function plan(value) {
  expect(problemsOf(validateGraph(value, lookup))).toEqual([])
  return parseJson(writeJson(planOf(value, lookup)))
}

/** Carries a value along the edges into these ports in turn, as in `along(plan, 5, 'gate.value', 'b.in')`. */
export function along({ nodes }, value, ...targets) {
  const edges = nodes.flatMap((node) => node.edges)
  const into = (target) => edges.find((found) => `${found.target_node_key}.${found.target_port}` === target)
  return targets.reduce((carried, target) => carry(carried, into(target)), value)
}

/** What the input node `x` gives when a run is given this for it. */
export function typed(ofPlan, x) {
  const checked = checkRunInputs(ofPlan, { x })
  expect(checked.problems).toBeUndefined()
  return checked.typed.x
}
