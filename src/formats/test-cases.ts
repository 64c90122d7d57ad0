import type { FunctionDefinition } from '../model/definition'
import type { JobError } from '../model/job'
import type { Check, Report } from '../model/report'
import type { Values } from '../model/values/value'

export interface ExampleFile {
  filename: string
  content: Blob
}

/** A job that has ended, to be kept as a known answer. */
export interface Example {
  name: string
  /** The name as part of a file's: letters, digits, `-` and `_`. */
  slug: string
  /** Says where the answer comes from. */
  source: string
  fn: FunctionDefinition
  /** As the function received them. */
  inputs: Values
  inputFiles: Record<string, ExampleFile>
  /** Empty when it failed. */
  outputs: Values
  outputFiles: Record<string, ExampleFile>
  hasArtifacts: boolean
  error: JobError | null
}

export interface WrittenCase {
  /** By their paths in the package. The case itself is first. */
  files: { path: string; content: string | Blob }[]
  /** What the case leaves out, or needs a second look for. */
  notes: string[]
}

/** A format's known answers. */
export interface TestCases {
  /** The check of a report that tried this function against known answers. Null when none did. */
  checkOf(report: Report, functionName: string): Check | null
  /** Throws a `Refusal` for a job that the format has no way to expect. */
  write(example: Example): Promise<WrittenCase>
}
