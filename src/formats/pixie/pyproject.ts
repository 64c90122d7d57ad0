import type { Project } from '../../model/environments/service'
import { describeLimit, type Limits } from '../../model/limits'
import { messageOf } from '../../model/refusal'
import { decodeText, readText } from '../../model/text'
import { withoutUrlCredentials } from '../../model/url-text'
import { isRecord, type Values } from '../../model/values/value'
import { listed, quote } from '../../model/wording'
import { normalName } from '../../runtimes/service/lock-file'

export const NEEDED = ['fastapi', 'uvicorn', 'python-dotenv']
const FROM_ELSEWHERE = /^[^;]*(@|:\/\/|\/)|^\s*\./
const FROM_PACKAGE = /^[^;]*(file:|@\s*[./])|^\s*\./

export interface ReadProject {
  /** Null exactly when there are problems. */
  project: Project | null
  problems: string[]
  warnings: string[]
}

const tableAt = (table: Values, key: string): Values => (isRecord(table[key]) ? table[key] : {})

/** Reads the bytes of a pyproject.toml, and holds it to the validator's `pyproject_ok`. */
export function readPyproject(bytes: Uint8Array, limits: Limits): ReadProject {
  const refuse = (problem: string): ReadProject => ({ project: null, problems: [problem], warnings: [] })
  if (bytes.length > limits.manifestBytes) {
    return refuse(`pyproject.toml is larger than ${describeLimit(limits, 'manifestBytes')}.`)
  }
  let top: Values
  try {
    top = Bun.TOML.parse(decodeText(bytes)) as Values
  } catch (error) {
    const read = readText(bytes)
    if (!read.ok) return refuse(`pyproject.toml: ${read.problems[0]?.message}`)
    const cause = /(^|\n)[^"'#\n]*\u00a0/.test(read.value)
      ? 'it has no-break spaces. Replace them with plain ones'
      : messageOf(error).replace(/^TOML Parse error: /, '')
    return refuse(`pyproject.toml is not valid TOML: ${cause}.`)
  }
  const table = tableAt(top, 'project')
  const { dependencies: requirements = [], 'requires-python': requiresPython = null } = table
  if (!Array.isArray(requirements) || !requirements.every((item) => typeof item === 'string')) {
    return refuse('pyproject.toml: project.dependencies must be a list of texts, such as ["fastapi"].')
  }
  if (requiresPython !== null && typeof requiresPython !== 'string') {
    return refuse('pyproject.toml: project.requires-python must be text, such as ">=3.12".')
  }

  const names = requirements.map((line) => normalName(/^\s*([\w.-]*)/.exec(line)?.[1] ?? ''))
  const missing = NEEDED.filter((name) => !names.includes(name))
  const uv = tableAt(tableAt(top, 'tool'), 'uv')
  const warnings = warnOfSources(requirements, tableAt(uv, 'sources'))
  if (missing.length > 0) {
    const problem = `pyproject.toml: project.dependencies lacks ${listed(missing, 'and')}, which every tool needs.`
    return { ...refuse(problem), warnings }
  }

  const [extras, groups] = [tableAt(table, 'optional-dependencies'), tableAt(top, 'dependency-groups')]
  const everyLine = [requirements, Object.values(extras), Object.values(groups)].flat(2)
  const { package: _isPackage, ...installing } = uv
  // An extra may name the project's own other extras, so only then does its name matter.
  const name = Object.keys(extras).length > 0 ? table.name : null
  const project = {
    requiresPython,
    requirements,
    extras: Object.keys(extras),
    groups: Object.keys(groups),
    key: Bun.SHA256.hash(JSON.stringify([requirements.toSorted(), name, extras, groups, installing]), 'hex'),
    readsPackage:
      everyLine.some((line) => typeof line === 'string' && FROM_PACKAGE.test(line)) ||
      /"(path|workspace|find-links)":/.test(JSON.stringify(uv)),
  }
  return { project, problems: [], warnings }
}

function warnOfSources(requirements: string[], sources: Values): string[] {
  const isDirect = (source: unknown): boolean =>
    isRecord(source) && ['git', 'url', 'path'].some((key) => key in source)
  const direct = [
    ...requirements.filter((line) => FROM_ELSEWHERE.test(line)).map(withoutUrlCredentials),
    ...Object.keys(sources).filter((name) => [sources[name]].flat().some(isDirect)),
  ]
  return direct.map(
    (line) =>
      `pyproject.toml: ${quote(line)} comes from git, a URL or a path, which another machine may not reach.`,
  )
}
