import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { whyPythonCannotRead } from '../model/python-text'
import type { PackageFiles } from './package-files'

const SIGNS = /null bytes|codec can't decode|Non-UTF-8|invalid or missing encoding|encoding problem/

/** Where what Python `said` points to an encoding: a sentence for each source that it cannot read. */
export function encodingAdvice(said: string, { folder, all }: PackageFiles): string[] {
  if (!SIGNS.test(said)) return []
  return all.flatMap(({ path }) => {
    const why = path.endsWith('.py') && whyPythonCannotRead(readFileSync(join(folder, path)))
    return why ? `${path} ${why}` : []
  })
}
