import { readFileSync, realpathSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import { pythonText } from '../wrapper-code'

/** How a job starts the program. */
export interface Program {
  /** The Python of a list of words. */
  code: string
  copies: Map<string, string>
  /** The libraries that a copied Python script imports. */
  libraries: string[]
  note: string
}

const JOB_PATH = ['/usr/local/bin', '/usr/bin', '/bin']
const SEEN_BY_JOBS = /^\/(usr|bin|sbin|nix\/store)\//

/** Only those in the table of known libraries: another name may be a module of the author's. */
function librariesOf(script: string): string[] {
  const statements = [...script.matchAll(/^[ \t]*(?:from[ \t]+(\w+)|import[ \t]+([\w., ]+))/gm)]
  const modules = statements.flatMap(
    ([, from, list]) => from ?? list?.split(',').map((item) => /\w+/.exec(item)?.[0]),
  )
  const table = readFileSync(join(import.meta.dir, '../python/toolcrib_importer/distributions.txt'), 'utf8')
  const rows = table.split('\n').map((line) => line.trim().split(/\s+/))
  return [...new Set(rows.flatMap((row) => (modules.includes(row[0]) ? row.slice(-1) : [])))]
}

/** `hasRequirements` says that the program may come with the package's own libraries. */
export async function locate(name: string, hasRequirements: boolean, limits: Limits): Promise<Program> {
  // By name only: a path would let a caller have any file of the server copied.
  if (!/^\w[\w.+-]*$/.test(name)) {
    const advice =
      "Put its folder on the server's PATH, and give its name. For a Python script, import the file itself."
    throw new Refusal('invalid', `${quote(name)} is not the name of a program. ${advice}`)
  }
  const found = Bun.which(name, { PATH: process.env.PATH })
  const byName = { code: `[${pythonText(name)}]`, copies: new Map(), libraries: [] }
  if (!found && hasRequirements) return { ...byName, note: `${name} comes from requirements.txt.` }
  if (!found) {
    const advice = 'Install it there. If a Python library provides it, name that with --with.'
    throw new Refusal('invalid', `There is no program ${quote(name)} on the server's PATH. ${advice}`)
  }
  const real = realpathSync(found)
  if (SEEN_BY_JOBS.test(real)) {
    const path = SEEN_BY_JOBS.test(found) ? found : real
    const code = JOB_PATH.includes(dirname(found)) ? byName.code : `[${pythonText(path)}]`
    const note = `Jobs run ${path}, which is no part of the package: each server needs it, and an upgrade may change results.`
    return { ...byName, code, note }
  }
  if (statSync(real).size > limits.archiveBytes) {
    const cause = `${found} must be copied into the package, and is larger than ${describeLimit(limits, 'archiveBytes')}.`
    throw new Refusal('too_large', `${cause} Install it under /usr/local, which jobs can see.`)
  }
  const copy = `bin/${name}`
  // Its own Python is most likely out of a job's sight too.
  const isPython = /^#!.*python/.test(await Bun.file(real).slice(0, 200).text())
  return {
    code: `[${isPython ? 'cli.PYTHON, ' : ''}cli.shipped(${pythonText(copy)})]`,
    copies: new Map([[copy, real]]),
    libraries: isPython ? librariesOf(await Bun.file(real).text()) : [],
    note: `Jobs cannot see ${found}, so they run its copy, ${copy}.`,
  }
}
