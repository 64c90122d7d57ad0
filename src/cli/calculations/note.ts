import { resolve } from 'node:path'
import { findRecord } from '../../client/find-record'
import { EXIT, Failure } from '../failure'
import { printableLine } from '../printable'
import type { Session } from '../session'
import { writeWhole } from '../write-whole'

export async function saveNote(session: Session, id: string, out: string): Promise<void> {
  const format = /\.html?$/i.test(out) ? 'html' : /\.(md|markdown)$/i.test(out) ? 'md' : null
  if (!format) {
    const advice = 'For a PDF, print the HTML file from a browser.'
    throw new Failure(EXIT.wrongCall, `--out needs a name that ends in .html or .md, not "${out}". ${advice}`)
  }
  const api = await session.api()
  const { route } = await findRecord(api, id)
  const note = await session.showing(
    'Writing the note',
    api.send('GET', `${route}/note`, { query: { format, download: true } }),
  )
  await writeWhole(out, await note.bytes())
  session.terminal.result({ id, format, path: resolve(out) }, `Saved ${printableLine(out)}`)
}
