import type { Trial } from '../formats/format'
import type { ImportOptions, Question } from '../model/imports'
import type { Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { Values } from '../model/values/value'
import type { Draft } from './draft'

export interface FileSource {
  kind: 'file'
  /** A private folder that holds the file, and whatever came with it. */
  root: string
  /** The file's path under `root`, with its own name. */
  file: string
  /** Both joined. */
  path: string
  /** Where the client downloaded it, to resolve the relative addresses in it. */
  url?: string
}

/** A program on the server's PATH, and perhaps its subcommand: `['git', 'log']`. */
export interface CommandSource {
  kind: 'command'
  command: string[]
}

export type ImportSource = FileSource | CommandSource

export interface ImportContext {
  options: ImportOptions
  limits: Limits
  /** The keys of the secrets that were lent for the check. `run` gives a draft those that it declares. */
  lent: string[]
  /** An empty folder, removed when the import ends. */
  scratch: string
  /**
   * Runs a draft's function in the sandbox, as a job would be run. This is the only way to run anything that came
   * with the source. `files` maps file inputs to absolute paths. Throws a `Refusal` when the draft does not load.
   */
  run(draft: Draft, fn: string, inputs: Values, files?: Record<string, string>): Promise<Trial>
}

/** One kind of source. It writes nothing: the engine writes the draft, validates it, and refuses one that fails. */
export interface Importer<Source extends ImportSource = FileSource> {
  /** Throws a `Refusal` that gives the reason and the way on, or one made by `asking`. */
  convert(source: Source, context: ImportContext): Promise<Draft>
}

/** The refusal that a terminal and the dashboard turn into a choice. */
export function asking(question: Question): Refusal {
  return new Refusal('invalid', question.text, { extra: { question } })
}
