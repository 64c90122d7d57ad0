import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { decodeText } from '../../model/text'
import { type ManifestEditor, type ReadLintFacts, requiredProject, unset } from '../authoring'
import { YamlText } from './edit-yaml'
import { Findings } from './findings'
import { loadManifest, MANIFEST_NAMES } from './load-package'
import { migrate } from './migrate'

// Notes go at the top, where MecaPy ignores keys that it does not know.
export const editor: ManifestEditor = {
  fileIn: (names) =>
    MANIFEST_NAMES.flatMap((known) => names.filter((name) => name.toLowerCase() === known))[0],
  rename(text, name) {
    const yaml = new YamlText(text)
    return yaml.replaceScalar(
      (yaml.pair('name', yaml.pair('package')?.value) ?? yaml.pair('name'))?.value,
      name,
    )
  },
  noteOf: (text, key) => new YamlText(text).value(key),
  setNote: (text, key, value, append) => new YamlText(text)[append ? 'append' : 'set'](key, value),
  migrate,
}

export const lintFacts: ReadLintFacts = async (files, limits) => {
  const { metadata, runtime } = (await loadManifest(files, limits, new Findings())) ?? {}
  const { description, author, license } = metadata ?? {}
  const isPython = runtime?.kind === 'python'
  const file = 'requirements.txt'
  const listed = isPython && runtime.requirements && decodeText(await readFile(join(files.folder, file)))
  return {
    manifest: editor.fileIn(files.all.map(({ path }) => path)) ?? 'mecapy.yml',
    missingMetadata: unset({ description, author, license }),
    dependencies: listed
      ? { file, registry: 'pypi', names: listed.split('\n').flatMap(requiredProject) }
      : null,
    python: isPython ? 'forked' : null,
  }
}
