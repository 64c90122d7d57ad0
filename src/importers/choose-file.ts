import { readFileSync } from 'node:fs'
import { basename, join, posix } from 'node:path'
import type { Limits } from '../model/limits'
import { mentionedBy } from '../model/mentions'
import { Refusal } from '../model/refusal'
import { didYouMean } from '../model/suggest'
import { decodeText } from '../model/text'
import { listed, quote } from '../model/wording'
import { listPackageFiles } from '../sources/folder'
import { asking, type FileSource } from './importer'
import { FILE_KINDS, type FileKind } from './importers'

export interface Chosen {
  source: FileSource
  kind: FileKind
}

/** What a project holds beside its calculations. */
const SCAFFOLDING =
  /(^|\/)(\.|~\$|tests?\/|test_[^/]*$|(__init__|setup|conftest|conf|noxfile|[^/]*_test)\.py$)/i
const CODE = /\.(py|ipynb)$/i

function cannotImport(cause: string): Refusal {
  const kinds = listed([...FILE_KINDS.map(({ what }) => what), 'a program (--command NAME)'], 'or')
  return new Refusal('invalid', `${cause} Give ${kinds}, or start from "toolcrib new".`)
}

async function recognise(root: string, file: string): Promise<Chosen | undefined> {
  const source: FileSource = { kind: 'file', root, file, path: join(root, file) }
  for (const kind of FILE_KINDS) if (await kind.recognises(source)) return { source, kind }
  return undefined
}

/** The file to convert: the one named, else the only one that no other uses. */
export async function chooseFile(root: string, named: string | undefined, limits: Limits): Promise<Chosen> {
  const paths = (await listPackageFiles(root, limits)).map(({ path }) => path)
  if (named !== undefined) {
    const file = posix.normalize(named.replaceAll('\\', '/'))
    if (!paths.includes(file))
      throw new Refusal('invalid', `The source has no file ${quote(named)}.${didYouMean(file, paths)}`)
    const chosen = await recognise(root, file)
    if (chosen) return chosen
    throw cannotImport(`${quote(file)} is not a kind of file that can be imported.`)
  }
  const found: Chosen[] = []
  for (const path of paths.filter((path) => !SCAFFOLDING.test(path))) {
    const chosen = await recognise(root, path)
    if (chosen) found.push(chosen)
  }
  const [only, ...others] = unused(found)
  if (only && others.length === 0) return only
  if (found.length === 0) throw cannotImport('The source holds nothing that can be imported.')
  const choices = found.map(({ source, kind }) => ({ value: source.file, label: kind.name }))
  throw asking({ option: 'file', text: 'Which file holds the calculation?', choices, multiple: false })
}

/** Past this many, somebody has to choose anyway. */
const MOST_COMPARED = 50

function unused(found: Chosen[]): Chosen[] {
  if (found.length > MOST_COMPARED) return found
  const users = found
    .filter(({ source }) => CODE.test(source.file))
    .map(({ source }) => ({ source, mentions: mentionedBy(decodeText(readFileSync(source.path))) }))
  return found.filter(
    ({ source }) => !users.some((user) => user.source !== source && user.mentions(basename(source.file))),
  )
}
