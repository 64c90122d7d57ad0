import type { FunctionDefinition, PackageDefinition } from '../model/definition'
import { DISK_FULL, isDiskFull } from '../model/full-disk'
import { type EndedStatus, INTERRUPTED, type JobError, type LogEntry, type Progress } from '../model/job'
import { messageOf, Refusal } from '../model/refusal'
import type { Check } from '../model/report'
import type { Port } from '../model/types/port-type'
import type { Value } from '../model/values/value'
import { TooLate } from './not-after'

export interface InputFile {
  port: string
  /** Without a dot; empty when the name has none. */
  extension: string
  copyTo(path: string): Promise<void>
}

export interface KeptFile {
  /** The path under `out/files/` or `out/artifacts/`. */
  name: string
  /** What people should see it as, where that is not `name`. */
  filename?: string
  sha256: string
  size: number
}

export type KeepFile = (content: AsyncIterable<Uint8Array>) => Promise<{ sha256: string; size: number }>

/** What belongs to a package and outlives its versions. */
export interface PackageState {
  /** Changes with the secrets and the settings. A warm process of another revision must not be used. */
  revision: string
  /** For the environment of the package's processes. */
  secrets: Record<string, string>
  /** The text of apps' variables by app, where they are not files in the home. */
  appVariables?: Map<string, string>
  /** The optional dependency groups that the package's owner turned on. */
  dependencyGroups: string[]
  /** Where `data/` lasts, and a lasting HOME. Both exist when the definition says `keepsData`. */
  dataFolder: string
  homeFolder: string
}

/** A function, with all that it needs to run on this machine. */
export interface Target {
  state: PackageState
  /** The version's files on this machine. */
  folder: string
  definition: PackageDefinition
  fn: FunctionDefinition
}

export interface Suggestion {
  value: string
  label: string
}

/** One execution of a function, as a runtime sees it. The inputs are already checked and converted. */
export interface Task extends Target {
  /** A UUID: the job's id, or a new one for a trial. */
  id: string
  /** Whose job it is. A trial is nobody's. */
  user?: string
  inputs: Record<string, Value>
  files: InputFile[]
  onLog(entry: LogEntry): void
  onProgress(progress: Progress): void
  /** The outputs so far, whole, each time they change. Cheap: they are saved only now and then. */
  onOutputs(outputs: Record<string, Value>): void
  keepFile: KeepFile
  /**
   * Awaited at the last moment before the function is called. It may cancel the execution. It gives the time, as of
   * `Date.now`, after which the job may be another process's.
   */
  beforeStart?(): Promise<number>
}

export interface Outcome {
  status: EndedStatus
  /** Unchecked. Null unless the status is `completed`. */
  outputs: Record<string, Value> | null
  error: JobError | null
  /** The class of the exception and its bases, nearest first. */
  errorClasses: string[]
  files: KeptFile[]
  artifacts: KeptFile[]
  durationMs: number
  memoryUsedMb: number | null
  /** What exactly ran, such as `Python 3.12.1`. Null when nothing started. */
  interpreter: string | null
  sandboxed: boolean | null
}

export interface Execution {
  /** Never rejects: a fault is a failed outcome. */
  outcome: Promise<Outcome>
  cancel(): void
}

export interface Runtime {
  start(task: Task): Execution
  /** For an autocomplete input, where a function's own code can be asked. Throws a `Refusal`. */
  suggest?(target: Target, port: Port, text: string, user: string): Promise<Suggestion[]>
  /** Ends the idle processes that use a folder, before it is moved or deleted. */
  release(folder: string): Promise<void>
  /** What `doctor` shows of this runtime. */
  diagnose(): Promise<Check[]>
  close(): Promise<void>
}

/** The outcome of a job whose code never ran. */
export function endedBeforeStart(status: EndedStatus, error: JobError): Outcome {
  return {
    status,
    outputs: null,
    error,
    errorClasses: [],
    files: [],
    artifacts: [],
    durationMs: 0,
    memoryUsedMb: null,
    interpreter: null,
    sandboxed: null,
  }
}

/** An error of the runtime's own, as a job's. */
export function faultOf(error: unknown): JobError {
  const lines = error instanceof Refusal ? error.problems.map(({ message }) => message) : []
  return {
    type: error instanceof TooLate ? INTERRUPTED : 'RuntimeFault',
    error: isDiskFull(error) ? DISK_FULL : messageOf(error),
    traceback: lines.join('\n') || null,
  }
}
