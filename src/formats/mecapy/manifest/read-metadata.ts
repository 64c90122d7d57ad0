import semver from 'semver'
import { isPackageName, PACKAGE_NAME_RULE } from '../../names'
import type { Field } from './field'
import type { Metadata } from './manifest'

/** Reads the `package` block, or the top of a manifest in the older form. */
export function readMetadata(block: Field, form: 'current' | 'older'): Metadata {
  return {
    name: block.get('name').requiredText(PACKAGE_NAME_RULE, isPackageName) ?? null,
    version: (form === 'older' ? readOlderVersion : readVersion)(block.get('version')),
    description: block.get('description').text() ?? '',
    author: block.get('author').text() ?? null,
    license: block.get('license').text() ?? null,
    tags: [
      ...new Set(
        block
          .get('tags')
          .items()
          .flatMap((tag) => tag.text() ?? []),
      ),
    ],
    visibility: block.get('visibility').choice(['private', 'internal', 'public']) ?? 'private',
  }
}

function readVersion(field: Field): string | null {
  const written = field.node?.kind === 'scalar' ? field.node.text : ''
  const wanted = `a version of three numbers, such as ${semver.coerce(written)?.version ?? '1.0.0'}`
  const version = field.requiredText(wanted, (text) => /^v?\d/.test(text) && semver.valid(text) !== null)
  return version?.replace(/^v/, '') ?? null
}

/** At the top, `version` is the package's own, unless it is the "1" that names the format. */
function readOlderVersion(field: Field): string | null {
  const text = field.text()
  if (text === undefined || text === '1') return null
  if (!/^\d+(\.\d+)?$/.test(text)) return readVersion(field)
  const version = semver.coerce(text)?.version
  if (version === undefined) return readVersion(field)
  field.warn(`The version ${text} is read as ${version}. Write all three numbers.`)
  return version
}
