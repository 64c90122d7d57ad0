import type { Report } from '../../model/report'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { type Asker, examine } from './examine'
import { type Source, withCopy } from './source-copy'

/** Stores nothing. */
export function validateSource(context: EngineContext, source: Source, asker: Asker): Promise<Report> {
  return withCopy(context, source, async (folder) => {
    return (await examine(context, folder, { ...asker, occasion: 'validate' })).report
  })
}

/** Checks a stored version again, and keeps the new report. It works on a copy, so no warm process is disturbed. */
export async function validateVersion(
  context: EngineContext,
  version: Version,
  asker: Asker,
): Promise<Report> {
  const source = { kind: 'folder', path: await context.code.folderOf(version.checksum) } as const
  const { report } = await withCopy(context, source, (folder) =>
    examine(context, folder, { ...asker, occasion: 'validate', asDeployed: version.definition }),
  )
  await context.store.versions.saveReport(version.id, report)
  return report
}
