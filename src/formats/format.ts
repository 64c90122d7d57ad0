import type { Environment, FunctionDefinition, PackageDefinition } from '../model/definition'
import type { HostReach } from '../model/host-reach'
import type { EndedStatus, JobError } from '../model/job'
import type { Limits } from '../model/limits'
import type { Check, Observations, Scope } from '../model/report'
import type { Problem, Result } from '../model/result'
import type { Values } from '../model/values/value'
import type { PackageState } from '../runtimes/runtime'
import type { Runtimes } from '../runtimes/runtimes'
import type { ArchiveEntry } from '../sources/zip'
import type { ManifestEditor, ReadLintFacts } from './authoring'
import type { TestCases } from './test-cases'

export interface CheckingState extends PackageState {
  /** The engine masks the whole report, but cannot know half a secret: mask text before cutting it. */
  masker: { mask(text: string): string }
}

export interface LoadContext {
  limits: Limits
  runtimes: Runtimes
  /** `validate` runs every known answer, `deploy` obeys the package's gate, and `run` only needs it to load. */
  occasion: 'validate' | 'deploy' | 'run'
  /** The package's secrets and settings, with a throwaway copy of its data: checking changes nothing. */
  stateOf(name: string): Promise<CheckingState>
  /** Shows a slow step's output, such as a build's, to whoever waits. */
  onLog(text: string): void
  /** When a stored version is checked again: what it runs in, which need not be made anew. */
  deployed?: Environment
  /** No build script of a requirement may run, and no index but the configured one be asked. */
  wheelsOnly?: boolean
}

/** The end of a trial: a run with a job's checks and limits, which leaves no record. */
export type Trial =
  | { status: 'refused'; problems: Problem[] }
  | { status: 'completed'; outputs: Values; files: Record<string, { sha256: string; size: number }> }
  | { status: Exclude<EndedStatus, 'completed'>; error: JobError; errorClasses: string[] }

/** `inputs` are as a caller would give them. `files` maps ports to absolute paths. */
export type RunTrial = (
  fn: FunctionDefinition,
  inputs: Values,
  files: Record<string, string>,
) => Promise<Trial>

export interface LoadedPackage {
  /** Known as soon as the manifest names it, even when a later check fails. */
  name: string | null
  checks: Check[]
  /** Null exactly when one of the checks failed. */
  runnable: RunnablePackage | null
}

export interface RunnablePackage {
  definition: PackageDefinition
  /** Runs the known answers. Throws a `Refusal` for a scope that does not apply. */
  test(run: RunTrial, occasion: 'validate' | 'deploy', scope?: Scope): Promise<Tested>
}

export interface Tested {
  /** A wrong answer is a failed check; the engine applies the gate. */
  checks: Check[]
  /** What a deploy does about a failed one. */
  gate: 'skip' | 'warn' | 'refuse'
  observations?: Observations
}

/** What a package's manifest says of it, known without building or running anything. */
export interface Identity {
  name: string
  version: string | null
  keepsData: boolean
}

export type AppChange = { icon: string } | { tool: true | string }

/** One way into the model. A fault of the package is a failed check, never an exception. */
export interface Format {
  name: string
  /** The file that marks a folder as being of this format, for messages. */
  marker: string
  /** Takes the names at the top of a folder. */
  recognises(names: string[]): boolean
  /** Where other projects have the marker too: whether this folder is clearly one of those. */
  disowns?(folder: string): boolean
  load(folder: string, context: LoadContext): Promise<LoadedPackage>
  identify(folder: string, limits: Limits): Promise<Result<Identity>>
  /** How loading or running it would reach the host's network, known without doing either. */
  reaches(folder: string, limits: Limits): Promise<HostReach[]>
  editor: ManifestEditor
  /** Reads files only: nothing is installed or run. */
  lintFacts: ReadLintFacts
  /** Where a package may take the name of its folder, zip or repository: writes that into a private copy. */
  nameIfUnnamed?(folder: string, sourceName: string, limits: Limits): void
  /** Only for a format whose packages are apps. `edit` rewrites the manifest of a private copy. */
  app?: { edit(folder: string, change: AppChange): void }
  /** What keeps a zip from being imported, before any of it is unpacked. Nothing for a zip of another format. */
  screenArchive?(entries: ArchiveEntry[]): Problem[]
  /** Left out by a format that offers no functions. */
  testCases?: TestCases
}
