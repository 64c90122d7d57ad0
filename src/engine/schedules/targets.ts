import { Refusal } from '../../model/refusal'
import { bareUnits, changedUnits } from '../../model/schedules/bare-units'
import type { Port } from '../../model/types/port-type'
import type { CheckedInputs } from '../../model/values/check-inputs'
import type { Values } from '../../model/values/value'
import { checkRunInputs } from '../../model/workflows/run-inputs'
import type { FiringChange } from '../../store/schedules/firings'
import type { Schedule } from '../../store/schedules/schedules'
import type { UploadedFile } from '../../store/uploads'
import { admitInputs } from '../jobs/admit-inputs'
import { savedSource } from '../workflows/runs'
import type { ScheduleContext } from './context'

/** A reference that names a version pins it. */
export type TargetReference = { package: string; function: string } | { workflow: string }

/** A function or a workflow, at the version that would run now. */
export interface Target {
  columns: Pick<Schedule, 'kind' | 'package_id' | 'workflow_id' | 'version_id' | 'function_name'>
  /** What a schedule of it is named by default. */
  name: string
  version: string
  inputs: Port[]
  check(given: Values, files: Record<string, UploadedFile>): Promise<CheckedInputs>
  start(inputs: Values, uploads: Record<string, string>): Promise<FiringChange>
}

export async function findTarget(
  context: ScheduleContext,
  reference: TargetReference,
  owner: string,
): Promise<Target> {
  const none = { package_id: null, workflow_id: null, function_name: null }
  if ('workflow' in reference) {
    const { pinned } = await context.workflows.find(reference.workflow, owner)
    const { workflow, version } = await context.workflows.findVersion(reference.workflow, owner)
    return {
      columns: { ...none, kind: 'workflow', workflow_id: workflow.id, version_id: pinned?.id ?? null },
      name: workflow.slug,
      version: String(version.version),
      inputs: version.plan.inputs,
      check: async (given, files) => checkRunInputs(version.plan, given, files),
      start: async (inputs, uploads) => ({
        run_id: (await context.runs.submit(savedSource(version), owner, { inputs, uploads })).id,
      }),
    }
  }
  const { pinned, record } = await context.registry.find(reference.package, owner)
  const { version, fn } = await context.registry.findFunction(reference.package, reference.function, owner)
  return {
    columns: {
      ...none,
      kind: 'function',
      package_id: record.id,
      function_name: fn.name,
      version_id: pinned ? version.id : null,
    },
    name: version.definition.functions.length === 1 ? record.name : `${record.name}-${fn.name}`,
    version: version.version,
    inputs: fn.inputs,
    check: (given, files) => admitInputs(fn, given, files),
    start: async (inputs, uploads) => ({
      job_id: (await context.jobs.submit({ version, fn, owner, inputs, uploads })).id,
    }),
  }
}

/** Starts the job or the workflow run of a schedule. Throws a `Refusal` when its inputs no longer fit. */
export async function startTarget(context: ScheduleContext, schedule: Schedule): Promise<FiringChange> {
  const { version_id, package_id, workflow_id, function_name, owner, given_inputs } = schedule
  const id = version_id ?? package_id ?? workflow_id ?? ''
  const target = await findTarget(
    context,
    function_name === null ? { workflow: id } : { package: id, function: function_name },
    owner,
  )
  const changed = changedUnits(schedule.input_units, bareUnits(target.inputs, given_inputs))
  if (changed.length > 0) {
    const advice = 'Make the schedule again, and write each number with its unit.'
    throw new Refusal(
      'conflict',
      `Version ${target.version} would read a number differently: ${changed.join('; ')}. ${advice}`,
    )
  }
  const uploads = Object.entries(schedule.input_files).map(([port, file]) => [port, file.uploadId])
  return { version: target.version, ...(await target.start(given_inputs, Object.fromEntries(uploads))) }
}
