import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { JSONPath } from 'jsonc-parser'
import { APP_NAME, APP_NAME_RULE, type AppDefinition } from '../../model/environments/app'
import { readJson } from '../../model/json'
import { describeLimit, type Limits } from '../../model/limits'
import { fail, type Problem, type Result, succeed } from '../../model/result'
import { readTestJson } from '../../model/test-json'
import { decodeText, readText } from '../../model/text'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { quote } from '../../model/wording'
import { resolveScript, withoutWatching } from '../../runtimes/app/start-script'
import { setJson } from '../edit-json'

export const MANIFEST = 'package.json'

export interface Manifest extends AppDefinition {
  name: string
  description: string
  icon: string | undefined
  author: string | null
  license: string | null
  tags: string[]
}

/** Makes a host name of an npm name or a folder's: `@team/Bolt_Desk` gives `bolt-desk`. */
export function toAppName(written: string): string | null {
  const plain = written
    .replace(/^@[^/]*\//, '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
  const name = plain
    .split(/[^a-z0-9]+/)
    .filter(Boolean)
    .join('-')
  return APP_NAME.test(name) && !/[^\p{ASCII}]/u.test(plain) ? name : null
}

/** A problem's `path` is the line, where that is known. */
export function parseManifest(folder: string, limits: Limits): Result<Values> {
  const stats = statSync(join(folder, MANIFEST), { throwIfNoEntry: false })
  if (!stats?.isFile()) return fail('', 'There is no file named exactly package.json.')
  if (stats.size > limits.manifestBytes)
    return fail('', `It is larger than ${describeLimit(limits, 'manifestBytes')}.`)
  const decoded = readText(readFileSync(join(folder, MANIFEST)))
  if (!decoded.ok) return decoded
  const text = decoded.value
  const read = readJson(text, limits)
  if (read.ok) return isRecord(read.value) ? succeed(read.value) : fail('', 'It must hold a JSON object.')
  if (text.trim() === '') return fail('', 'It is empty. It needs "name" and "scripts".')
  const [found] = readTestJson(text, limits).problems
  return found?.line ? fail(String(found.line), found.message) : read
}

export function nameIn({ name }: Values): Result<string> {
  const usable = typeof name === 'string' && toAppName(name)
  if (usable) return succeed(usable)
  const fault = typeof name === 'string' ? `${quote(name)} cannot be part of a host name` : 'It has no "name"'
  return fail('', `${fault}. Give "name" ${APP_NAME_RULE}.`)
}

export function readManifest(written: Values): Result<Manifest> {
  const name = nameIn(written)
  const problems: Problem[] = name.ok ? [] : name.problems
  const refuse = (message: string): void => void problems.push({ path: '', message })
  const scripts = new Map(textsIn(written.scripts))
  if (!scripts.get('toes')?.trim()) {
    refuse(
      'It has no scripts.toes, the command that starts an app. Add "scripts": {"toes": "bun run index.tsx"}.',
    )
  }
  const toes = written.toes ?? {}
  if (!isRecord(toes)) refuse('"toes" must be an object, such as {"icon": "🔩"}.')
  const { icon = null, tool = null } = isRecord(toes) ? toes : {}
  if (icon !== null && typeof icon !== 'string') refuse('toes.icon must be an emoji, in quotes.')
  if (tool !== null && typeof tool !== 'string' && typeof tool !== 'boolean') {
    refuse("toes.tool must be true, false, or the label of the tool's tab.")
  }
  for (const group of ['dependencies', 'optionalDependencies']) {
    const listed = written[group] ?? {}
    if (isRecord(listed) && textsIn(listed).length === Object.keys(listed).length) continue
    refuse(`"${group}" must give each name a version in quotes, such as {"zod": "^4.0.0"}.`)
  }
  if (!name.ok || problems.length > 0) return { ok: false, problems }
  const { description, author, license, keywords } = written
  return succeed({
    name: name.value,
    script: withoutWatching(resolveScript('toes', scripts)),
    tool: typeof tool === 'string' ? tool.trim() || true : tool === true,
    icon: textOf(icon) ?? undefined,
    description: textOf(description) ?? '',
    author: textOf(isRecord(author) ? author.name : author),
    license: textOf(license),
    tags: Array.isArray(keywords) ? keywords.filter((word) => typeof word === 'string') : [],
  })
}

/** Changes one field of a private copy, and keeps the rest as it was written. */
export function setField(folder: string, field: JSONPath, value: Value): void {
  const file = join(folder, MANIFEST)
  writeFileSync(file, setJson(decodeText(readFileSync(file)), field, value))
}

const textOf = (value: Value | undefined): string | null =>
  (typeof value === 'string' && value.trim()) || null

function textsIn(group: Value | undefined): [string, string][] {
  const entries = Object.entries(isRecord(group) ? group : {})
  return entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string')
}
