import { chmodSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { EditedManifestView, ManifestEditRequest } from '../../api/schemas/authoring'
import { shellWord } from '../../client/shell-word'
import { decodeText } from '../../model/text'
import { EXIT, Failure } from '../failure'
import { paragraphs } from '../layout'
import { isFolder, sendPackage } from '../local-package'
import { printableLine, printableText } from '../printable'
import type { Session } from '../session'
import { writeWhole } from '../write-whole'

const LARGEST_SENT_BYTES = 2 * 1024 * 1024

/** A manifest is at the top, and is all that the server needs. The rest may be far too large to send. */
function sendTop<T>(
  session: Session,
  folder: string,
  route: string,
  fields?: Record<string, string>,
): Promise<T> {
  if (!isFolder(folder)) {
    throw new Failure(
      EXIT.wrongCall,
      `There is no folder "${folder}". A version or a zip never changes: name the package's folder.`,
    )
  }
  function leaveOut(path: string): boolean {
    const stats = statSync(join(folder, path), { throwIfNoEntry: false })
    return !stats?.isFile() || stats.size > LARGEST_SENT_BYTES
  }
  return sendPackage<T>(session, folder, route, { fields, packing: { leaveOut } })
}

/** Refuses a folder that is no package. */
export async function requirePackageFolder(session: Session, folder: string): Promise<void> {
  await sendTop(session, folder, '/packages/share-plan')
}

export function proposeEdit(
  session: Session,
  folder: string,
  edit: ManifestEditRequest,
): Promise<EditedManifestView> {
  return sendTop(session, folder, '/packages/edit-manifest', { edit: JSON.stringify(edit) })
}

/** The file keeps its permissions, and a link to it stays a link. */
export async function writeManifest(folder: string, { file, content }: EditedManifestView): Promise<void> {
  const path = realpathSync(join(folder, file))
  const { mode } = statSync(path)
  await writeWhole(path, Uint8Array.fromBase64(content))
  chmodSync(path, mode)
}

/** Edits a folder's manifest, and shows the lines that change. */
export async function editFolder(
  session: Session,
  folder: string,
  edit: ManifestEditRequest,
  { dryRun, unchanged }: { dryRun?: boolean; unchanged: string },
): Promise<void> {
  const edited = await proposeEdit(session, folder, edit)
  const { changes, name } = edited
  const path = join(folder, edited.file)
  if (changes.length === 0)
    return session.terminal.result(
      { name, path, changes, diff: '', written: false },
      printableLine(`${path} ${unchanged}`),
    )
  const { structuredPatch } = await import('diff')
  const [before, after] = [decodeText(readFileSync(path)), decodeText(Uint8Array.fromBase64(edited.content))]
  const { hunks } = structuredPatch(path, path, before, after, '', '', { context: 1 })
  const diff = hunks.map(({ lines }) => lines.join('\n')).join('\n…\n')
  if (!dryRun) await writeManifest(folder, edited)
  const last = dryRun
    ? 'Nothing was written.'
    : `Rewrote ${path}. "toolcrib validate ${shellWord(folder)}" checks it.`
  session.terminal.result(
    { name, path, changes, diff, written: !dryRun },
    printableText(paragraphs(diff, [...changes, last].join('\n'))),
  )
}
