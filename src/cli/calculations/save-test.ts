import { lstatSync, mkdirSync, readdirSync } from 'node:fs'
import { dirname, join, parse, resolve, sep } from 'node:path'
import type { TestCaseView } from '../../api/schemas/calculations'
import { apiPath } from '../../client/api-client'
import { shellWord } from '../../client/shell-word'
import { EXIT, Failure } from '../failure'
import { isFolder } from '../local-package'
import { printableLine, printableText } from '../printable'
import type { Session } from '../session'
import { writeWhole } from '../write-whole'

/** Adds files to the folder, and never replaces one. */
export async function saveTest(session: Session, id: string, folder: string, name?: string): Promise<void> {
  const api = await session.api()
  const made = await api.get<TestCaseView>(apiPath`/jobs/${id}/test-case`, { query: { name } })
  const { package_name, marker, notes } = made
  const isMarker = (entry: string): boolean => parse(entry).name.toLowerCase() === parse(marker).name
  if (!isFolder(folder) || !readdirSync(folder).some(isMarker))
    throw new Failure(
      EXIT.wrongCall,
      `There is no ${marker} in "${folder}". Name the folder of ${package_name}.`,
    )
  const files = made.files.map(({ path, base64 }) => ({ path: join(folder, path), base64 }))
  for (const { path } of files) {
    if (!resolve(path).startsWith(resolve(folder) + sep))
      throw new Failure(EXIT.failed, `The server named a file outside the folder: ${path}`)
    if (lstatSync(path, { throwIfNoEntry: false }))
      throw new Failure(EXIT.wrongCall, `${path} exists already. Give the case another name with --name.`)
  }
  // The case comes last, so that it never lacks its files.
  for (const { path, base64 } of files.toReversed()) {
    mkdirSync(dirname(path), { recursive: true })
    await writeWhole(path, Uint8Array.fromBase64(base64))
  }
  const paths = files.map(({ path }) => path)
  session.terminal.result(
    { files: paths, notes },
    paths.map((path) => `Saved ${printableLine(path)}`).join('\n'),
  )
  const advice = `It holds the code's own answer, so check that against another source. "toolcrib validate ${shellWord(folder)}" runs it.`
  session.terminal.note(printableText([...notes, advice].join('\n')))
}
