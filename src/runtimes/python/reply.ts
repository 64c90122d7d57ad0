import { constants } from 'node:os'
import { INTERRUPTED, type JobError } from '../../model/job'
import { readJson } from '../../model/json'
import { describeLimit, type Limits } from '../../model/limits'
import { isRecord, type Values } from '../../model/values/value'
import { signalName } from '../process-tree'
import type { Answer } from './runner-process'

/** What `toolcrib_runner/failure.py` says of an exception. */
export interface Failure extends JobError {
  classes?: string[]
  file?: string | null
  line?: number | null
}

export type Reply = { peakBytes?: number } & (
  | { outputs: Values; returnedNothing?: boolean; error?: undefined }
  | { error: Failure }
)

const failure = (type: string, error: string, traceback: string | null = null): Reply => ({
  error: { type, error, traceback },
})

/** Reads a runner's answer. The handler shares the runner's process, so nothing in it is taken on trust. */
export function readReply(answer: Answer, limits: Limits): Reply {
  if (answer.kind === 'too large') {
    const limit = describeLimit(limits, 'jsonBytes')
    return failure('OutputTooLarge', `The outputs are larger than ${limit}. Write large results to a file.`)
  }
  if (answer.kind === 'died') {
    const killed = answer.code === null || answer.code === -constants.signals.SIGKILL
    return failure(killed ? INTERRUPTED : 'Crash', describeDeath(answer), answer.lastOutput.trim() || null)
  }
  const read = readJson(answer.json, limits)
  if (!read.ok) return failure('BadOutput', `The outputs cannot be read. ${read.problems[0]?.message}`)
  const reply = isRecord(read.value) ? read.value : {}
  const peakBytes = typeof reply.peakBytes === 'number' ? reply.peakBytes : undefined
  if (isRecord(reply.outputs)) {
    return { outputs: reply.outputs, returnedNothing: reply.returnedNothing === true, peakBytes }
  }
  return { error: readFailure(reply.error), peakBytes }
}

export function readFailure(described: unknown): Failure {
  const { error, type, traceback, classes, file, line } = isRecord(described) ? described : ({} as Values)
  return {
    error: typeof error === 'string' ? error : 'The process sent a result that cannot be read.',
    type: typeof type === 'string' ? type : 'BadOutput',
    traceback: typeof traceback === 'string' ? traceback : null,
    classes: Array.isArray(classes) ? classes.map(String) : [],
    file: typeof file === 'string' ? file : null,
    line: typeof line === 'number' ? line : null,
  }
}

export const toJobError = ({ error, type, traceback }: Failure): JobError => ({ error, type, traceback })

function describeDeath({ code, lastOutput }: Extract<Answer, { kind: 'died' }>): string {
  if (code !== null && code < 0) {
    const signal = signalName(-code) ?? `signal ${-code}`
    if (signal === 'SIGKILL') return 'The job was interrupted: its process was killed (SIGKILL).'
    return signal === 'SIGSEGV'
      ? 'The process crashed with a segmentation fault (SIGSEGV).'
      : `The process was ended by ${signal}.`
  }
  const lastLine = lastOutput.trim().split('\n').at(-1)
  const ended =
    code === null
      ? 'The job was interrupted: its Python process ended'
      : `The process exited with code ${code}`
  return `${ended} before it gave a result${lastLine ? `: ${lastLine}` : '.'}`
}
