import { isRecord } from '../../model/values/value'
import { type ManifestEditor, type ReadLintFacts, unset } from '../authoring'
import { appendJson, jsonAt, setJson } from '../edit-json'
import { MANIFEST, parseManifest } from './package-json'

// Bundlers give `source` at the top a meaning of their own, so notes go under `toes`.
export const editor: ManifestEditor = {
  fileIn: (names) => names.find((name) => name === MANIFEST),
  rename: (text, name) => setJson(text, ['name'], name),
  noteOf: (text, key) => jsonAt(text, ['toes', key]),
  setNote: (text, key, value, append) => (append ? appendJson : setJson)(text, ['toes', key], value),
  // The format has only ever had one form.
  migrate: (text) => ({ text, changes: [] }),
}

export const lintFacts: ReadLintFacts = async ({ folder }, limits) => {
  const written = parseManifest(folder, limits)
  const { description, toes, dependencies, scripts } = written.ok ? written.value : {}
  const commands = JSON.stringify(scripts ?? {})
  const names = Object.keys(isRecord(dependencies) ? dependencies : {}).filter(
    (name) => !name.startsWith('@types/') && !commands.includes(name),
  )
  return {
    manifest: MANIFEST,
    missingMetadata: unset({ description, 'toes.icon': isRecord(toes) ? toes.icon : null }),
    dependencies: { file: MANIFEST, registry: 'npm', names },
    python: null,
  }
}
