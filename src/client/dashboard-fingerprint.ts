import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'

export const PROJECT_ROOT = join(import.meta.dir, '../..')
export const DEFAULT_BUILD_FOLDER = join(PROJECT_ROOT, 'dist', 'web')

/** The file in which a build keeps the fingerprint of its sources. */
export const FINGERPRINT_FILE = 'fingerprint.txt'

const BUNDLED_FOLDERS = ['src/web', 'src/model', 'src/client']
const SOURCE = /\.(tsx?|css|html|svg)$/
const TEST = /\.test(-support)?\.tsx?$/

/** Names the dashboard's sources by their content, as packing and cloning both reset file times. */
export function sourceFingerprint(): string {
  const { dependencies } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'))
  const hash = createHash('sha256').update(JSON.stringify(dependencies))
  for (const path of BUNDLED_FOLDERS.flatMap(sourcesIn)) {
    hash.update(`\0${path}\0`).update(readFileSync(join(PROJECT_ROOT, path)))
  }
  return hash.digest('hex')
}

export function isBuiltFrom(folder: string, fingerprint: string): boolean {
  try {
    return readFileSync(join(folder, FINGERPRINT_FILE), 'utf8') === fingerprint
  } catch {
    return false
  }
}

function sourcesIn(folder: string): string[] {
  return readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => SOURCE.test(name) && !TEST.test(name))
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .sort()
}
