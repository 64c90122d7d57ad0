import type { Problem } from '../result'
import type { GraphEdge } from './graph'

/** Every list of the report, with its heading. All but `warnings` make a graph invalid. */
export const FINDING_TITLES = {
  malformed: 'Cannot be read',
  too_many_nodes: 'Too many nodes',
  duplicate_node_keys: 'Keys used twice',
  unknown_nodes: 'Edges to unknown nodes',
  unknown_function_versions: 'Unknown functions',
  unknown_workflow_versions: 'Unknown workflows',
  recursive_workflows: 'Workflows that contain themselves',
  missing_io_spec: 'Functions without declared ports',
  invalid_input_node_types: 'Inputs with a wrong type or unit',
  invalid_defaults: 'Wrong defaults',
  invalid_constants: 'Wrong constants',
  invalid_for_each: 'Wrong for_each',
  cycles: 'Cycles',
  unknown_source_ports: 'Unknown outputs',
  unknown_target_ports: 'Unknown inputs',
  duplicate_target_ports: 'Inputs fed twice',
  subtyping_violations: 'Types that do not connect',
  unconnected_function_inputs: 'Unconnected inputs',
  warnings: 'Warnings',
} as const

export type FindingKind = keyof typeof FINDING_TITLES

export const FINDING_KINDS = Object.keys(FINDING_TITLES) as FindingKind[]

export interface Finding {
  /** Whole sentences that name the place, the cause and the fix. */
  reason: string
  node_key?: string
  port?: string
  edge?: GraphEdge
  /** Of a cycle: its nodes in order, with the first again at the end. */
  path?: string[]
  /** Of a function without declared ports: the manifest lines that would declare them. */
  manifest?: string
  /** Where the graph came from a file. */
  line?: number
}

export type GraphReport = { valid: boolean } & Record<FindingKind, Finding[]>

export function emptyReport(): GraphReport {
  return { valid: true, ...Object.fromEntries(FINDING_KINDS.map((kind) => [kind, []])) } as GraphReport
}

export function addFinding(report: GraphReport, kind: FindingKind, finding: Finding): void {
  report[kind].push(finding)
  if (kind !== 'warnings') report.valid = false
}

/** All that makes a graph invalid, in the shape of the API's errors. */
export function problemsOf(report: GraphReport): Problem[] {
  return FINDING_KINDS.filter((kind) => kind !== 'warnings').flatMap((kind) =>
    report[kind].map(({ reason, node_key, edge, line }) => ({
      path: node_key ?? edge?.target_node_key ?? '',
      message: line === undefined ? reason : `Line ${line}: ${reason}`,
    })),
  )
}
