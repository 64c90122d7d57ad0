import type { Limits } from '../model/limits'
import type { Value } from '../model/values/value'
import type { PackageFiles } from './package-files'

/** Reads and edits the text of a manifest that `identify` could read. An edit keeps comments and layout. */
export interface ManifestEditor {
  /** Which of the names at the top of a folder it is. */
  fileIn(names: string[]): string | undefined
  rename(text: string, name: string): string
  /** A field that says something of the package, and that no runtime reads. */
  noteOf(text: string, key: string): unknown
  /** Replaces that field, or with `append` adds an item to the list there. */
  setNote(text: string, key: string, value: Value, append?: boolean): string
  /** To the newest form, with the same meaning. Throws a `Refusal` for a form that is newer than ours. */
  migrate(text: string): Migration
}

export interface Migration {
  text: string
  /** A sentence each. */
  changes: string[]
}

/** What the linter must be told of a package's format. */
export interface LintFacts {
  manifest: string
  /** The fields that describe a package to people, and that this one leaves out. */
  missingMetadata: string[]
  /** Null where nothing is installed from a list, or the code is an image's. */
  dependencies: {
    file: string
    registry: 'pypi' | 'npm'
    /** Without those that the format itself needs. */
    names: string[]
  } | null
  /** How its Python runs: each job in a fork of one import, or all jobs in one service. */
  python: 'forked' | 'service' | null
}

export type ReadLintFacts = (files: PackageFiles, limits: Limits) => Promise<LintFacts>

/** The keys whose values are empty. */
export function unset(fields: Record<string, unknown>): string[] {
  return Object.entries(fields).flatMap(([key, value]) => (String(value ?? '').trim() ? [] : key))
}

/** The project that a line of requirements names, unless it is an option, a path or a comment. */
export function requiredProject(line: string): string[] {
  return /^\s*([a-z\d][\w.-]*)\s*($|[[(<>=!~;@#\\])/i.exec(line)?.slice(1, 2) ?? []
}
