import type { FileView } from '../../api/schemas/jobs'
import type { RunSummary, RunView } from '../../api/schemas/workflows'
import { LOCAL_CALLER } from '../../model/caller'
import type { Port } from '../../model/types/port-type'
import { leavesOf } from '../../model/types/walk-type'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Values } from '../../model/values/value'
import { fileRows, valueRows, valuesText } from '../job-text'
import { duration, factTable, indent, localTime, paragraphs, table } from '../layout'
import { printableText } from '../printable'
import { tablesText } from '../table-text'

export function workflowName({ workflow_slug, version }: RunSummary): string {
  return version === null ? `${workflow_slug} (file)` : `${workflow_slug}@${version}`
}

/** Empty until the run has ended. */
export function runDuration({ started_at, completed_at }: RunSummary): string {
  return started_at && completed_at ? duration(Date.parse(completed_at) - Date.parse(started_at)) : ''
}

function holdsFiles({ type }: Port): boolean {
  return leavesOf(type).some(({ kind }) => kind === 'file')
}

/** The files among a node's outputs, each with its port. `for_each` gives a port several. */
export function filesAmong(outputs: Values, ports: Port[]): [port: string, file: FileView][] {
  return ports.filter(holdsFiles).flatMap(({ name }) =>
    [getOwn(outputs, name)]
      .flat()
      .filter(isRecord)
      .map((file): [string, FileView] => [name, file as FileView]),
  )
}

/** A line for each output of the nodes that feed no other, in a readable unit. */
export function outputsText({ plan_snapshot, terminal_outputs }: RunView): string {
  const rows = plan_snapshot.nodes.flatMap(({ key, outputs: ports }) => {
    const outputs = getOwn(terminal_outputs, key) ?? {}
    const filePorts = new Set(ports.filter(holdsFiles).map(({ name }) => name))
    const plain = Object.fromEntries(Object.entries(outputs).filter(([name]) => !filePorts.has(name)))
    const files = filesAmong(outputs, ports).flatMap(([name, file]) => fileRows({ [name]: file }))
    return [...valueRows(plain, ports), ...files].map(([name, text = '']) => [`${key}.${name}`, text])
  })
  const tables = plan_snapshot.nodes.flatMap(({ key, outputs }) =>
    tablesText(getOwn(terminal_outputs, key) ?? null, outputs, `${key}.`),
  )
  return paragraphs(table(rows), ...tables)
}

/** How a run ended, with the cause for each node that failed. */
export function endingText(run: RunView): string {
  if (run.status === 'completed') return `Run ${run.id} completed in ${runDuration(run)}.`
  const failures = Object.entries(run.node_states)
    .filter(([, { status }]) => status === 'failed')
    .map(
      ([key, { error, job_id }]) =>
        `${key}: ${error}${job_id ? `\n  "toolcrib show ${job_id}" has more.` : ''}`,
    )
  const outcome = run.status === 'cancelled' ? 'was cancelled' : 'failed'
  const resume = `Run ${run.id} ${outcome}. "toolcrib workflow resume ${run.id}" runs what is left.`
  return printableText(paragraphs(failures.join('\n') || run.error_message, resume))
}

/** The run's whole record. */
export function runText(run: RunView): string {
  const facts = factTable({
    Run: run.id,
    Workflow: workflowName(run),
    Status: run.status,
    Error: run.error_message,
    Resumes: run.resumed_from,
    By: run.user !== LOCAL_CALLER.user && run.user,
    Created: localTime(run.created_at),
    Duration: runDuration(run),
  })
  const nodes = run.plan_snapshot.nodes.map(({ key }) => {
    const { status = '', job_id, run_id, items } = getOwn(run.node_states, key) ?? {}
    const work = items
      ? `${items.done} of ${items.total} items`
      : run_id
        ? `run ${run_id}`
        : job_id && `job ${job_id}`
    return [key, status, work ?? '']
  })
  const sections = {
    Inputs: valuesText(run.inputs, run.plan_snapshot.inputs, run.input_files),
    Nodes: table(nodes),
    Outputs: outputsText(run),
  }
  return paragraphs(
    facts,
    ...Object.entries(sections).map(([title, text]) => text && `${title}\n${indent(text)}`),
  )
}
