import type { Environment, FunctionDefinition } from '../model/definition'
import type { EndedStatus, JobError, LogEntry, Progress } from '../model/job'
import type { Value } from '../model/values/value'

export interface InputFile {
  port: string
  /** Without a dot; empty when the name has none. */
  extension: string
  copyTo(path: string): Promise<void>
}

export interface KeptFile {
  /** The path under `out/files/` or `out/artifacts/`. */
  name: string
  sha256: string
  size: number
}

/** One execution of a function, as a runtime sees it. The inputs are already checked and converted. */
export interface Task {
  /** The version's files on this machine. */
  folder: string
  environment: Environment
  fn: FunctionDefinition
  inputs: Record<string, Value>
  files: InputFile[]
  onLog(entry: LogEntry): void
  onProgress(progress: Progress): void
  keepFile(content: AsyncIterable<Uint8Array>): Promise<{ sha256: string; size: number }>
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
  sandboxed: boolean
}

export interface Execution {
  /** Never rejects: a fault is a failed outcome. */
  outcome: Promise<Outcome>
  cancel(): void
}

export interface Runtime {
  start(task: Task): Execution
  /** Ends the idle processes that use a folder, before it is moved or deleted. */
  release(folder: string): Promise<void>
  close(): Promise<void>
}
