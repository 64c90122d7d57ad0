import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Draft } from './draft'
import type { FileSource } from './importer'
import { packageName } from './write-draft'

const LICENCE = /^(licen[cs]e|copying|notice)(\.(md|txt|rst))?$/i

/** Adds the source's licence, and a README that keeps where it came from and the import's notes. */
export function withProvenance(draft: Draft, { root, file }: FileSource, repository?: string): Draft {
  const licences = readdirSync(root).filter((name) => LICENCE.test(name))
  const notes = [...(draft.notes ?? [])]
  if (repository && licences.length > 0)
    notes.push(`The code stays under the repository's ${licences[0]}. Check that it allows your use.`)
  else if (repository) notes.push('The repository states no licence. Ask its owner before you pass this on.')
  const readme = [
    `# ${packageName(draft.name)}`,
    `Imported from \`${file}\`${repository ? ` in ${repository}` : ''}. After a change, run \`toolcrib validate .\` here.`,
    notes.map((note) => `- ${note}`).join('\n'),
  ]
  return {
    ...draft,
    notes,
    files: new Map([['README.md', `${readme.filter(Boolean).join('\n\n')}\n`], ...draft.files]),
    copies: new Map([...licences.map((name) => [name, join(root, name)] as const), ...(draft.copies ?? [])]),
  }
}
