import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { type Citation, checkCitation } from '../model/citation'
import type { Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import { rewriteText } from '../model/rewrite-text'
import { quote } from '../model/wording'
import type { ManifestEditor, Migration } from './authoring'
import type { Format } from './format'
import { checkPackageName } from './names'

export type ManifestEdit =
  { kind: 'rename'; name: string } | { kind: 'migrate' } | { kind: 'cite'; citation: Citation }

export interface EditedManifest {
  /** The package's name before the edit. */
  name: string
  file: string
  content: Uint8Array
  /** A sentence each. None when the file is as it was. */
  changes: string[]
}

/** Rewrites the manifest of a private copy, and refuses a result that does not read as it should. */
export async function editManifest(
  format: Format,
  folder: string,
  edit: ManifestEdit,
  limits: Limits,
): Promise<EditedManifest> {
  if (edit.kind === 'rename') checkPackageName(edit.name)
  const before = await format.identify(folder, limits)
  if (!before.ok) throw Refusal.ofProblems(before.problems)
  const { name } = before.value
  const { editor, marker } = format
  const file = editor.fileIn(readdirSync(folder)) ?? marker
  const changes: string[] = []
  const content = rewriteText(readFileSync(join(folder, file)), (text) => {
    const edited = apply(editor, text, edit, name)
    changes.push(...edited.changes)
    return edited.text
  })
  writeFileSync(join(folder, file), content)
  const read = await format.identify(folder, limits)
  const after = read.ok ? read.value : null
  if (after?.name === (edit.kind === 'rename' ? edit.name : name)) return { name, file, content, changes }
  if (edit.kind !== 'rename')
    throw new Refusal(
      'invalid',
      `${file} is laid out in a way that cannot be edited safely. Change it by hand.`,
    )
  throw new Refusal(
    'invalid',
    after && after.name !== name
      ? `This kind of package would be known as ${quote(after.name)}, and not as ${quote(edit.name)}. Give that name.`
      : 'The name cannot be changed in this manifest. Unzip the package, and change it there.',
  )
}

function apply(editor: ManifestEditor, text: string, edit: ManifestEdit, name: string): Migration {
  if (edit.kind === 'migrate') return editor.migrate(text)
  if (edit.kind === 'cite') return cite(editor, text, edit.citation)
  if (edit.name === name) return { text, changes: [] }
  return { text: editor.rename(text, edit.name), changes: [`The name is ${quote(edit.name)}.`] }
}

/** The first is the package's `source`, and later ones are its `citations`. None is ever overwritten. */
function cite(editor: ManifestEditor, text: string, citation: Citation): Migration {
  const problems = checkCitation(citation)
  if (problems.length > 0) throw Refusal.ofProblems(problems)
  const entry = JSON.parse(JSON.stringify(citation))
  const [source = null, others = null] = ['source', 'citations'].map((key) => editor.noteOf(text, key))
  if ([source, others].flat().some((known) => isDeepStrictEqual({ ...(known as object) }, entry)))
    return { text, changes: [] }
  if (source === null)
    return {
      text: editor.setNote(text, 'source', entry),
      changes: [`source is ${quote(citation.reference)}.`],
    }
  if (others !== null && !Array.isArray(others))
    throw new Refusal('invalid', '"citations" in the manifest is not a list. Make it one, and cite again.')
  return {
    text: editor.setNote(text, 'citations', entry, true),
    changes: [`citations has ${quote(citation.reference)} too.`],
  }
}
