import { type ApiClient, apiPath } from '../../client/api-client'
import type { JobStatus } from '../../model/job'
import type { Port } from '../../model/types/port-type'
import { getOwn, setOwn } from '../../model/values/own-keys'
import type { Values } from '../../model/values/value'
import { displayOf, overridesOf, withOverrides } from '../../model/widgets/outputs/display'
import { DISPLAY_KEY } from '../../model/widgets/outputs/kinds'
import type { FileView, JobView } from '../schemas/jobs'
import type { FunctionView } from '../schemas/packages'
import type { RunView } from '../schemas/workflows'
import type { WorkKind } from './catalogue'
import { unitsOf } from './values'

/** Values, and the unit of each by its name, or by the fields that lead to it. */
export interface Measured {
  values: Values
  units: [path: string, unit: string][]
}

/** A job or a workflow run, as one thing. */
export interface Outcome {
  kind: WorkKind
  id: string
  status: JobStatus
  /** Such as `beams@1.0.0/deflection`. */
  reference: string
  /** What ran, as fields of a result. */
  identity: Values
  inputs: Measured
  outputs: Measured
  files: [name: string, file: FileView][]
  error: string | null
  traceback: string | null
}

function unitsOfPort(port: Port, overrides?: Values): Measured['units'] {
  const typed = unitsOf(port.type, port.name)
  if (typed.length > 0 || (port.type.kind === 'number' && port.type.suspectedUnit)) return typed
  const shown = displayOf(port).unit ?? displayOf(withOverrides(port, overrides)).unit
  return shown ? [[port.name, shown]] : []
}

function measured(all: Values, ports: Port[]): Measured {
  const { [DISPLAY_KEY]: _settings, ...values } = all
  const present = ports.filter(({ name }) => Object.hasOwn(values, name))
  return { values, units: present.flatMap((port) => unitsOfPort(port, overridesOf(all, port.name))) }
}

async function ofJob(api: ApiClient, job: JobView): Promise<Outcome> {
  // The units are those of the version that ran, which a deploy may have made newer than the tool's schema.
  const { ports } = await api.get<FunctionView>(apiPath`/function-versions/${job.function_id}`)
  const { package_name, function_name, version, checksum, cached_from } = job
  return {
    kind: 'job',
    id: job.id,
    status: job.status,
    reference: `${package_name}@${version}/${function_name}`,
    identity: {
      package: package_name,
      function: function_name,
      version,
      checksum,
      ...(cached_from && { cached_from }),
    },
    inputs: measured(job.inputs, ports.inputs),
    outputs: measured(job.result ?? {}, ports.outputs),
    files: [
      ...Object.entries(job.output_files),
      ...Object.entries(job.artifacts).map(([name, file]): [string, FileView] => [`artifacts/${name}`, file]),
    ],
    error: job.error,
    traceback: job.error_detail?.traceback ?? null,
  }
}

function ofRun(run: RunView): Outcome {
  const plan = run.plan_snapshot
  const outputs: Measured = { values: {}, units: [] }
  const files: Outcome['files'] = []
  for (const node of plan.nodes) {
    const given = getOwn(run.terminal_outputs, node.key)
    // What is partial must not pass for a result.
    if (!given || run.status !== 'completed') continue
    for (const [key, value] of Object.entries(given)) {
      if (key === DISPLAY_KEY) continue
      const port = node.outputs.find((output) => output.name === key)
      const planned = plan.outputs.find((output) => output.node === node.key && output.port === key)
      const name = planned?.name ?? `${node.key}.${key}`
      const item = port?.type.kind === 'list' ? port.type.item : port?.type
      if (item?.kind === 'file') {
        for (const [index, file] of ([value].flat() as unknown as (FileView | null)[]).entries())
          if (file) files.push([Array.isArray(value) ? `${name}[${index}]` : name, file])
      } else {
        setOwn(outputs.values, name, value)
        if (port) outputs.units.push(...unitsOfPort({ ...port, name }, overridesOf(given, key)))
      }
    }
  }
  const version = String(run.version ?? 'unsaved')
  const failedNode = run.first_failed_node_key
  const failedJob = failedNode === null ? null : getOwn(run.node_states, failedNode)?.job_id
  return {
    kind: 'run',
    id: run.id,
    status: run.status,
    reference: `${run.workflow_slug}@${version}`,
    identity: {
      workflow: run.workflow_slug,
      version,
      ...(failedNode !== null && { failed_node: failedNode }),
      ...(failedJob && { failed_job_id: failedJob }),
    },
    inputs: measured(run.inputs, plan.inputs),
    outputs,
    files,
    error: run.error_message,
    traceback: null,
  }
}

export async function outcomeOf(api: ApiClient, record: JobView | RunView): Promise<Outcome> {
  return 'job_id' in record ? ofJob(api, record) : ofRun(record)
}
