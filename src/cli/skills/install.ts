import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { decodeText } from '../../model/text'
import { isRecord } from '../../model/values/value'
import { counted, listed } from '../../model/wording'
import { EXIT } from '../failure'
import { table } from '../layout'
import { printableLine } from '../printable'
import { placeFor } from '../save-files'
import type { Session } from '../session'
import { writeWhole } from '../write-whole'
import { MANUAL, shippedFiles, shippedSkills } from './shipped'

/** The hash of each file as it was installed, which tells an older file from an edited one. */
const RECORD = `${MANUAL}/installed.json`
const OWN_PATH = /^toolcrib-[a-z-]+\/\w[\w.-]*\.md$/

const hashOf = (text: string): string => Bun.SHA256.hash(text, 'hex')

export function listSkills({ terminal }: Session): void {
  const skills = shippedSkills().map(({ name, description }) => ({ name, description }))
  const rows = skills.map(({ name, description }) => [name, description.split(/\. /)[0] ?? ''])
  terminal.result({ skills, total: skills.length }, table(rows))
}

export async function installSkills(session: Session, given: string, force?: boolean): Promise<void> {
  const folder = resolve(given)
  const { written, removed, kept } = await copySkills(folder, force)
  const skills = shippedSkills().map(({ name }) => name)
  const changes = `${counted(written.length, 'file')} written, ${removed.length} removed`
  session.terminal.result(
    { path: folder, skills, written, removed, kept },
    printableLine(`${counted(skills.length, 'skill')} are in ${folder} (${changes}).`),
  )
  if (kept.length === 0) return
  session.terminal.note(`Left as you edited them: ${listed(kept, 'and')}. --force replaces them.`)
  session.exitCode = EXIT.failed
}

/** Touches no file but its own, and none of those that a person has edited. */
export async function copySkills(
  folder: string,
  force = false,
): Promise<Record<'written' | 'removed' | 'kept', string[]>> {
  mkdirSync(folder, { recursive: true })
  const shipped = shippedFiles()
  const record = await readRecord(folder)
  const [written, removed, kept]: [string[], string[], string[]] = [[], [], []]
  for (const path of new Set([...shipped.keys(), ...record.keys()])) {
    const place = join(folder, path)
    const text = shipped.get(path)
    const present = existsSync(place) ? decodeText(readFileSync(place)) : undefined
    if (present !== undefined && present !== text && hashOf(present) !== record.get(path) && !force) {
      kept.push(path)
      continue
    }
    if (text === undefined) record.delete(path)
    else record.set(path, hashOf(text))
    if (present === text) continue
    if (text === undefined) {
      rmSync(place)
      if (readdirSync(dirname(place)).length === 0) rmdirSync(dirname(place))
      removed.push(path)
    } else {
      await writeWhole(placeFor(folder, path), text)
      written.push(path)
    }
  }
  await writeWhole(placeFor(folder, RECORD), `${JSON.stringify(Object.fromEntries(record), null, 2)}\n`)
  return { written, removed, kept }
}

async function readRecord(folder: string): Promise<Map<string, unknown>> {
  const record = await Bun.file(join(folder, RECORD))
    .json()
    .catch(() => null)
  return new Map(Object.entries(isRecord(record) ? record : {}).filter(([path]) => OWN_PATH.test(path)))
}
