import { DEFAULT_LIMITS } from '../../model/limits'
import { succeed } from '../../model/result'
import { isRecord } from '../../model/values/value'
import type { Format } from '../format'
import { editor, lintFacts } from './authoring'
import { loadApp } from './load-app'
import { MANIFEST, nameIn, parseManifest, setField, toAppName } from './package-json'

/** A folder whose `package.json` has `scripts.toes`: a Bun web app. */
export const toes: Format = {
  name: 'toes',
  marker: MANIFEST,
  recognises: (names) => names.includes(MANIFEST),
  disowns(folder) {
    const written = parseManifest(folder, DEFAULT_LIMITS)
    if (!written.ok) return false
    const { scripts, toes } = written.value
    return toes === undefined && !(isRecord(scripts) && 'toes' in scripts)
  },
  load: loadApp,
  async identify(folder, limits) {
    const written = parseManifest(folder, limits)
    const name = written.ok ? nameIn(written.value) : written
    if (name.ok) return succeed({ name: name.value, version: null, keepsData: true })
    return {
      ok: false,
      problems: name.problems.map(({ message }) => ({ path: MANIFEST, message: `${MANIFEST}: ${message}` })),
    }
  },
  reaches: async () => ['apps'],
  editor,
  lintFacts,
  nameIfUnnamed(folder, sourceName, limits) {
    const written = parseManifest(folder, limits)
    const name = toAppName(sourceName)
    if (written.ok && written.value.name === undefined && name) setField(folder, ['name'], name)
  },
  app: {
    edit(folder, change) {
      for (const [field, value] of Object.entries(change)) setField(folder, ['toes', field], value)
    },
  },
}
