import { type Column, columnFor, leafPlacesOf, type Signature } from '../../model/sweeps/columns'
import type { Port } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import type { Plan } from '../../model/workflows/plan-types'
import type { Job } from '../../store/job-record'
import type { RowResult } from '../../store/sweeps/rows'
import type { Sweep, SweepSetup } from '../../store/sweeps/sweep-record'
import type { Stop } from '../workflows/driver'
import { soundOrRefuse } from '../workflows/inspect'
import type { Runs } from '../workflows/runs'
import type { WorkflowContext } from '../workflows/step'
import { inspectFile } from '../workflows/workflow-files'
import type { Workflows } from '../workflows/workflows'

export interface SweepContext extends WorkflowContext {
  runs: Runs
  workflows: Workflows
}

export type TargetReference = { package: string; function: string } | { workflow: string } | { yaml: string }

/** The version that all the rows of a sweep run, whatever is deployed meanwhile. */
export interface Target {
  ids: Pick<Sweep, 'packageId' | 'workflowId' | 'versionId' | 'functionName'>
  name: string
  version: string | null
  signature: Signature
  outputs: Column[]
  unsaved: SweepSetup['unsaved']
}

export interface RowEnding extends Omit<RowResult, 'item'> {
  /** Its job, where that is still to be written. */
  unrecorded?: Job
}

/** Runs the rows of one sweep. */
export interface RowRunner {
  /** How many rows are under way at once. It follows the workers as they come and go. */
  readonly width: number
  /** Null when the sweep stopped first. Throws a `Refusal` for bad inputs. */
  run(item: number, inputs: Values): Promise<RowEnding | null>
  /** After `cancel`, all rows under way end. After `interrupt`, those that the next start can find are left. */
  stop(how: Stop): Promise<void>
}

export const uploadsOf = ({ files }: SweepSetup): Record<string, string> =>
  Object.fromEntries(Object.entries(files).map(([port, { uploadId }]) => [port, uploadId]))

const outputColumns = (ports: Port[]): Column[] =>
  leafPlacesOf(ports).map((place) => columnFor('output', place))

export async function findTarget(
  context: SweepContext,
  reference: TargetReference,
  owner: string,
): Promise<Target> {
  if ('package' in reference) {
    const { version, fn } = await context.registry.findFunction(reference.package, reference.function, owner)
    return {
      ids: { packageId: version.packageId, workflowId: null, versionId: version.id, functionName: fn.name },
      name: version.definition.name,
      version: version.version,
      signature: { inputs: fn.inputs, acceptsUnknownInputs: fn.acceptsUnknownInputs },
      outputs: outputColumns(fn.outputs),
      unsaved: null,
    }
  }
  const ids = { packageId: null, workflowId: null, versionId: null, functionName: null }
  if ('workflow' in reference) {
    const { workflow, version } = await context.workflows.findVersion(reference.workflow, owner)
    return {
      ids: { ...ids, workflowId: workflow.id, versionId: version.id },
      name: workflow.slug,
      version: String(version.version),
      unsaved: null,
      ...portsOf(version.plan),
    }
  }
  const file = await inspectFile(context, reference.yaml, owner)
  const { graph, plan, pinnedIds } = soundOrRefuse(file)
  return { ids, name: file.slug ?? '', version: null, unsaved: { graph, plan, pinnedIds }, ...portsOf(plan) }
}

function portsOf({ inputs, outputs, nodes }: Plan): Pick<Target, 'signature' | 'outputs'> {
  const ports = outputs.flatMap(({ name, node, port }) => {
    const source = nodes.find(({ key }) => key === node)?.outputs.find((output) => output.name === port)
    return source ? [{ ...source, name }] : []
  })
  return { signature: { inputs, acceptsUnknownInputs: false }, outputs: outputColumns(ports) }
}
