import type { NamedValue } from '../../model/compare/compare-values'
import { errorLine } from '../../model/job'
import { Refusal } from '../../model/refusal'
import { whyNotASweep } from '../../model/sweeps/no-single-result'
import type { Port } from '../../model/types/port-type'
import { unitOf } from '../../model/types/type-units'
import { checkValue } from '../../model/values/check-value'
import { getOwn } from '../../model/values/own-keys'
import type { Values } from '../../model/values/value'
import { overridesOf, withOverrides } from '../../model/widgets/outputs/display'
import { DISPLAY_KEY } from '../../model/widgets/outputs/kinds'
import { quote } from '../../model/wording'
import type { Plan, PlanNode } from '../../model/workflows/plan-types'
import type { Job } from '../../store/job-record'
import { isId } from '../../store/schema'
import type { NamedFile } from '../../store/uploads'
import type { Run } from '../../store/workflows/run-record'
import type { Planned } from '../../store/workflows/versions'
import type { Runnable } from '../packages/registry'
import { filesIn } from '../workflows/file-values'
import { plannedOf } from '../workflows/planned'
import type { WorkflowContext } from '../workflows/step'

interface Common {
  /** `bolts@1.2.0/preload`, or `shaft-check@3`. */
  reference: string
  error: string | null
  inputs: NamedValue[]
  /** Of a run: those of every node, as `node.port`. */
  outputs: NamedValue[]
  /** By role and key, such as `outputs/mesh`. */
  files: Map<string, NamedFile>
  /** Each function that it may call, once. */
  functions: Runnable[]
}

export type JobCalculation = Common & Runnable & { kind: 'job'; record: Job }
export type RunCalculation = Common & Planned & { kind: 'run'; record: Run }

/** A job or a workflow run, as notes, replays and comparisons see it. */
export type Calculation = JobCalculation | RunCalculation

const referenceOf = ({ version, fn }: Runnable): string =>
  `${version.definition.name}@${version.version}/${fn.name}`

async function findCalculation(context: WorkflowContext, id: string): Promise<Calculation> {
  const { jobs, runs, sweeps } = context.store
  const job = isId(id) ? await jobs.get(id) : undefined
  if (job) return jobCalculation(context, job)
  const run = isId(id) ? await runs.get(id) : undefined
  if (run) return runCalculation(context, run)
  if (isId(id) && (await sweeps.head(id))) throw new Refusal('invalid', whyNotASweep(id))
  throw new Refusal(
    'not_found',
    `No job or workflow run has the id ${quote(id)}. "toolcrib jobs" lists jobs.`,
  )
}

/** Refuses one that is under way, whose record would be outdated at once. */
export async function findEnded(context: WorkflowContext, id: string): Promise<Calculation> {
  const found = await findCalculation(context, id)
  if (found.record.completedAt) return found
  throw new Refusal('conflict', `The ${found.kind} ${id} has not ended. Wait for it, or cancel it.`)
}

async function jobCalculation({ store }: WorkflowContext, job: Job): Promise<JobCalculation> {
  const found = await store.versions.getFunction(job.versionId, job.functionName)
  if (!found) throw new Refusal('not_found', "The job's package has just been removed.")
  const { version, fn } = found
  return {
    kind: 'job',
    record: job,
    version,
    fn,
    reference: referenceOf({ version, fn }),
    error: errorLine(job.error),
    inputs: namedValues(job.inputs, fn.inputs),
    outputs: namedValues(job.outputs ?? {}, fn.outputs),
    files: byRole({ inputs: job.inputFiles ?? {}, ...job.keptFiles }),
    functions: [{ version, fn }],
  }
}

export async function runCalculation(context: WorkflowContext, run: Run): Promise<RunCalculation> {
  const { graph, plan } = await plannedOf(context.store, run)
  const outputs: NamedValue[] = []
  const files = byRole({ inputs: run.inputFiles })
  for (const node of plan.nodes) {
    for (const output of nodeOutputs(run, node)) {
      const name = `${node.key}.${output.name}`
      const held = filesIn(output.value, output.port?.type)
      if (held.length === 0) outputs.push({ ...output, name })
      for (const [index, file] of held.entries())
        files.set(`outputs/${name}${Array.isArray(output.value) ? `[${index}]` : ''}`, file)
    }
  }
  return {
    kind: 'run',
    record: run,
    graph,
    plan,
    reference: run.version === null ? run.slug : `${run.slug}@${run.version}`,
    error: run.failure?.message ?? null,
    inputs: namedValues(run.inputs, plan.inputs),
    outputs,
    files,
    functions: await functionsOf(context, plan),
  }
}

/** An `if` or a `merge` passes `12 mm` on as it was typed. Here it is a number like any other. */
export function nodeOutputs({ nodeStates }: Run, node: PlanNode): NamedValue[] {
  const outputs = namedValues(nodeStates?.get(node.key)?.outputs ?? {}, node.outputs)
  if (node.kind === 'function') return outputs
  return outputs.map((output) => {
    const read = output.port && checkValue(output.value, output.port.type, output.name)
    return read?.ok ? { ...output, value: read.value } : output
  })
}

/** In the order of the ports, each as this result wants it shown, and then what no port declares. */
function namedValues(values: Values, ports: Port[]): NamedValue[] {
  const byName = new Map(ports.map((port) => [port.name, port]))
  return [...new Set([...byName.keys(), ...Object.keys(values)])].flatMap((name) => {
    const [value, declared] = [getOwn(values, name), byName.get(name)]
    if (value === undefined || name === DISPLAY_KEY) return []
    const port = declared && withOverrides(declared, overridesOf(values, name))
    // A result's number is in its port's unit, whichever it came in.
    return { name, value, port: port && unitOf(declared.type) ? { ...port, type: declared.type } : port }
  })
}

function byRole(roles: Record<string, Record<string, NamedFile>>): Map<string, NamedFile> {
  return new Map(
    Object.entries(roles).flatMap(([role, files]) =>
      Object.entries(files).map(([key, file]) => [`${role}/${key}`, file] as const),
    ),
  )
}

async function functionsOf({ store, registry }: WorkflowContext, top: Plan): Promise<Runnable[]> {
  const functions = new Map<string, Runnable>()
  const plans = new Map([['', top]])
  for (const { nodes } of plans.values()) {
    for (const node of nodes) {
      if (node.kind === 'function' && !functions.has(node.function_version_id))
        functions.set(node.function_version_id, await registry.functionById(node.function_version_id))
      const nested = node.kind === 'workflow' && (await store.workflowVersions.get(node.workflow_version_id))
      if (nested) plans.set(nested.id, nested.plan)
    }
  }
  return [...functions.values()]
}
