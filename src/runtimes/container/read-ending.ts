import { lstatSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { FunctionDefinition } from '../../model/definition'
import { INTERRUPTED, type JobError } from '../../model/job'
import type { Limits } from '../../model/limits'
import { messageOf, Refusal } from '../../model/refusal'
import type { Values } from '../../model/values/value'
import { signalName } from '../process-tree'
import type { Outcome } from '../runtime'
import { readErrorFile, readOutputsFile } from '../workspace/collect'

export type Ending = Pick<Outcome, 'status' | 'outputs' | 'error' | 'errorClasses'>

interface Exited {
  code: number | null
  /** The end of standard error. */
  lastErrors: string
}

export function failedWith(error: JobError): Ending {
  return { status: 'failed', outputs: null, error, errorClasses: [error.type] }
}

/** What the exit code and `out/` say of a job that nobody stopped. */
export function readEnding(exited: Exited, root: string, fn: FunctionDefinition, limits: Limits): Ending {
  if (exited.code !== 0) {
    const described = exited.code === null ? null : readErrorFile(root, limits)
    return failedWith(described ?? describeExit(exited))
  }
  try {
    refuseLinks(root, fn)
    const outputs = readOutputsFile(root, limits) ?? withoutOutputsFile(fn)
    return { status: 'completed', outputs, error: null, errorClasses: [] }
  } catch (error) {
    return failedWith({ type: 'BadOutput', error: messageOf(error), traceback: null })
  }
}

function describeExit({ code, lastErrors }: Exited): JobError {
  const traceback = lastErrors.trim() || null
  if (code === null) {
    return { type: INTERRUPTED, error: 'The job was interrupted: its container was killed.', traceback }
  }
  const signal = code > 128 ? signalName(code - 128) : undefined
  const lastLine = traceback?.split('\n').at(-1)
  const ended = `The entrypoint exited with code ${code}${signal ? ` (${signal})` : ''}`
  return { type: 'Crash', error: `${ended}${lastLine ? `: ${lastLine}` : '.'}`, traceback }
}

function withoutOutputsFile({ outputs }: FunctionDefinition): Values {
  if (outputs.length > 0 && outputs.every(({ type }) => type.kind === 'file')) return {}
  throw new Refusal(
    'invalid',
    'The entrypoint exited with code 0, but wrote no /workspace/out/data.json. Write the outputs there as a JSON object, or {} if there are none.',
  )
}

/** No link is ever read. Where one stands for an output, saying so is clearer than "it is missing". */
function refuseLinks(root: string, { outputs }: FunctionDefinition): void {
  function refuse(path: string): void {
    if (!lstatSync(join(root, path), { throwIfNoEntry: false })?.isSymbolicLink()) return
    throw new Refusal(
      'invalid',
      `${path} is a link, and links in out/ are never followed. Write a copy there.`,
    )
  }
  refuse('out/data.json')
  const ports = new Set(outputs.flatMap(({ name, type }) => (type.kind === 'file' ? name : [])))
  if (ports.size === 0) return
  refuse('out/files')
  if (!lstatSync(join(root, 'out/files'), { throwIfNoEntry: false })?.isDirectory()) return
  for (const name of readdirSync(join(root, 'out/files'))) {
    if (ports.has(name.replace(/\..*/s, ''))) refuse(`out/files/${name}`)
  }
}
