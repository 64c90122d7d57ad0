import { parse } from 'node:path'
import type { FunctionDefinition } from '../../model/definition'
import { DISK_FULL, tellsOfFullDisk } from '../../model/full-disk'
import type { JobError } from '../../model/job'
import { checkOutputs } from '../../model/values/check-outputs'
import type { KeptFile, Outcome } from '../../runtimes/runtime'
import type { JobEnding, KeptFiles } from '../../store/job-record'
import type { NamedFile } from '../../store/uploads'

/** Holds a runtime's outcome to the function's ports. */
export function toEnding(fn: FunctionDefinition, outcome: Outcome): JobEnding {
  const { status, durationMs, memoryUsedMb, interpreter, sandboxed } = outcome
  const error = outcome.error && withAdvice(outcome.error)
  const run = { durationMs, memoryUsedMb, interpreter, sandboxed }
  if (!outcome.outputs) return { status, error, outputs: null, run, keptFiles: sortFiles(outcome, null) }
  const checked = checkOutputs(
    fn,
    outcome.outputs,
    outcome.files.map(({ name }) => name),
  )
  if (checked.ok) {
    return {
      status,
      error,
      outputs: checked.value.outputs,
      run,
      keptFiles: sortFiles(outcome, checked.value.files),
    }
  }
  const message = checked.problems.map((problem) => problem.message).join(' ')
  const wrong = { type: 'BadOutput', error: message, traceback: null }
  return { status: 'failed', error: wrong, outputs: null, run, keptFiles: sortFiles(outcome, null) }
}

function withAdvice(error: JobError): JobError {
  return tellsOfFullDisk(error.error) ? { ...error, error: `${error.error}\n${DISK_FULL}` } : error
}

/**
 * Nothing that a job wrote is lost. A file that no port declares is an extra output, named by its stem;
 * those of a job that did not complete (`ports` is null) are artifacts.
 */
function sortFiles({ files, artifacts }: Outcome, ports: Record<string, string> | null): KeptFiles | null {
  if (files.length + artifacts.length === 0) return null
  const named = ({ name, filename = name, sha256, size }: KeptFile): NamedFile => ({ filename, sha256, size })
  const portOf = new Map(Object.entries(ports ?? {}).map(([port, name]) => [name, port]))
  const outputs = new Map<string, NamedFile>()
  const free = new Map(artifacts.map((file) => [file.name, named(file)]))
  for (const file of files) {
    const { dir, name: stem } = parse(file.name)
    const isExtra = ports !== null && dir === '' && !outputs.has(stem) && !Object.hasOwn(ports, stem)
    const port = portOf.get(file.name) ?? (isExtra ? stem : undefined)
    if (port !== undefined) outputs.set(port, named(file))
    else free.set(free.has(file.name) ? `files/${file.name}` : file.name, named(file))
  }
  return { outputs: Object.fromEntries(outputs), artifacts: Object.fromEntries(free) }
}
