import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { decodeText } from '../../model/text'
import { listPackageFiles } from '../../sources/folder'
import { indexRequirements } from './index-requirements'

/** What a package needs installed. */
export interface Needs {
  /** The same for packages that can share an environment. */
  key: string
  /** The text of a requirements file. */
  requirements: string
  /** Set when that text is a pyproject.toml, with the installer's options that choose among its groups. */
  project?: { flags: string[] }
  /** A line names a file or folder of the package, such as `-r more.txt` or `./vendor/solver`. */
  readsPackage: boolean
  wheelsOnly?: boolean
  /** For the start of a sentence. */
  subject: string
}

const IMPORTS_PYDANTIC = /^[ \t]*(from[ \t]+pydantic\b|import[ \t]([\w., \t]*,)?[ \t]*pydantic\b)/m
const NAMES_A_PATH =
  /^[^\S\n]*(-[rcf]|--(requirement|constraint|find-links)|\.|[^#@:\n]*(\/|\.whl|\.tar\.gz|\.zip))|file:|@\s*\./m

/** Null when the standard library is enough, so that neither uv nor the network is touched. */
export async function readNeeds(
  folder: string,
  withRequirements: boolean,
  limits: Limits,
  wheelsOnly = false,
): Promise<Needs | null> {
  const paths = (await listPackageFiles(folder, limits)).map(({ path }) => path)
  const read = (path: string): Buffer => readFileSync(join(folder, path))
  const written = withRequirements ? readRequirements(paths, read) : ''
  const listed = wheelsOnly ? indexRequirements(written) : written
  const hasListed = /^[^\S\n]*[^\s#]/m.test(listed)
  const pydantic = paths.some((path) => path.endsWith('.py') && IMPORTS_PYDANTIC.test(decodeText(read(path))))
  if (!hasListed && !pydantic) return null

  const requirements = pydantic ? `${listed}\npydantic\n` : listed
  const readsPackage = !wheelsOnly && NAMES_A_PATH.test(listed)
  const hasher = new Bun.SHA256().update(requirements)
  if (wheelsOnly) hasher.update('\0wheels')
  if (readsPackage) for (const path of paths) hasher.update(`\0${path}\0`).update(read(path))
  const subject = hasListed ? 'The packages in requirements.txt' : 'pydantic, which the code imports,'
  return { key: hasher.digest('hex'), requirements, readsPackage, wheelsOnly, subject }
}

function readRequirements(paths: string[], read: (path: string) => Buffer): string {
  const path = paths.findLast((candidate) => candidate.toLowerCase() === 'requirements.txt')
  if (path === undefined) {
    throw new Refusal(
      'invalid',
      'runtime.requirements is true, but the package has no requirements.txt. Add the file, or set it to false.',
    )
  }
  // An editable install would point at a folder that the sandbox does not show.
  return decodeText(read(path)).replace(/^[^\S\n]*(-e|--editable)[ =]+/gm, '')
}
