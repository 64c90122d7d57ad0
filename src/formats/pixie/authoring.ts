import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Refusal } from '../../model/refusal'
import { isRecord, type Value } from '../../model/values/value'
import { quote } from '../../model/wording'
import { normalName } from '../../runtimes/service/lock-file'
import { type ManifestEditor, type Migration, type ReadLintFacts, requiredProject, unset } from '../authoring'
import { appendJson, jsonAt, renameJsonKey, setJson } from '../edit-json'
import { NEEDED, readPyproject } from './pyproject'
import { readToolJson } from './tool-json'

export const editor: ManifestEditor = {
  fileIn: (names) => names.find((name) => name === 'tool.json'),
  rename: (text, id) => setJson(text, ['id'], id),
  noteOf: (text, key) => jsonAt(text, [key]),
  setNote: (text, key, value, append) => (append ? appendJson : setJson)(text, [key], value),
  migrate,
}

function migrate(text: string): Migration {
  const stated = String(jsonAt(text, ['schema_version']) ?? '1.0')
  const number = Number.parseFloat(stated)
  if (!(number <= 1)) {
    throw new Refusal(
      'invalid',
      `tool.json has the schema_version ${quote(stated)}, and the newest that this Toolcrib knows is "1.0". Upgrade Toolcrib.`,
    )
  }
  const migration: Migration = { text, changes: [] }
  if (number < 1) {
    migration.text = setJson(text, ['schema_version'], '1.0')
    migration.changes.push('schema_version is "1.0".')
  }
  const secrets = jsonAt(text, ['secrets'])
  for (const [index, secret] of (Array.isArray(secrets) ? (secrets as Value[]) : []).entries()) {
    if (!isRecord(secret) || !('label' in secret) || 'description' in secret) continue
    migration.text = renameJsonKey(migration.text, ['secrets', index, 'label'], 'description')
    migration.changes.push(`The label of the secret ${quote(String(secret.key))} is its description.`)
  }
  return migration
}

export const lintFacts: ReadLintFacts = async ({ folder }, limits) => {
  const read = (name: string): Promise<Uint8Array> =>
    readFile(join(folder, name)).catch(() => new Uint8Array())
  const { tool } = readToolJson(await read('tool.json'), limits)
  const { project } = readPyproject(await read('pyproject.toml'), limits)
  const { description, version, category } = tool ?? {}
  const names = project?.requirements
    .flatMap(requiredProject)
    .filter((name) => !NEEDED.includes(normalName(name)))
  return {
    manifest: 'tool.json',
    missingMetadata: tool ? unset({ description, version, category }) : [],
    dependencies: names ? { file: 'pyproject.toml', registry: 'pypi', names } : null,
    python: 'service',
  }
}
