import { existsSync } from 'node:fs'
import { basename, join, relative, resolve } from 'node:path'
import type { Command } from 'commander'
import { apiPath } from '../../client/api-client'
import { type SharePlan, staysBehind } from '../../model/sharing'
import { EXIT, Failure } from '../failure'
import { asZip, isFolder, isLocalTarget, sendPackage } from '../local-package'
import { getPackage } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'
import { writeWhole } from '../write-whole'

interface Shared {
  plan: SharePlan
  path: string
  zip: Blob
}

export function addShare(program: Command, session: Session): void {
  program
    .command('share')
    .description('write a package as a zip to pass on, without its secrets and lasting data')
    .argument('<target>', 'a folder, or a deployed name[@version]')
    .option('--out <file>', 'the zip, or a folder for it; <name>-<version>.zip here by default')
    .action(async (target: string, { out = '.' }: { out?: string }) => {
      const packing = isLocalTarget(target)
        ? packFolder(session, target, out)
        : download(session, target, out)
      const { plan, path, zip } = await session.showing('Packing', packing)
      const verb = existsSync(path) ? 'Replaced' : 'Wrote'
      await writeWhole(path, await zip.bytes())
      const leftOut = plan.without_data ? 'secrets and data/' : 'secrets'
      const { folder: name, warnings } = plan
      session.terminal.result(
        { name, path: resolve(path), size: zip.size, warnings },
        printableLine(`${verb} ${path}, without ${leftOut}.`),
      )
      for (const warning of warnings)
        session.terminal.note(printableLine(`Importing this zip will be refused: ${warning}`))
    })
}

function placeOf(out: string, { filename }: SharePlan): string {
  return isFolder(out) || out.endsWith('/') ? join(out, basename(filename)) : out
}

async function packFolder(session: Session, folder: string, out: string): Promise<Shared> {
  if (!isFolder(folder)) {
    throw new Failure(
      EXIT.wrongCall,
      `There is no folder "${folder}". Name a package's folder, or a deployed package.`,
    )
  }
  // Lasting data may be far larger than a package may be, and the plan does not need it.
  const packing = { leaveOut: (path: string): boolean => staysBehind(path, true) }
  const plan = await sendPackage<SharePlan>(session, folder, '/packages/share-plan', { packing })
  const path = placeOf(out, plan)
  const itself = relative(folder, path)
  const isEarlierZip = (file: string): boolean =>
    file === itself ||
    (file.startsWith(`${plan.folder}-`) && /^-\d[\w.+-]*\.zip$/.test(file.slice(plan.folder.length)))
  const leaveOut = (file: string): boolean => staysBehind(file, plan.without_data) || isEarlierZip(file)
  return { plan, path, zip: (await asZip(folder, { wrapper: plan.folder, leaveOut })).content }
}

async function download(session: Session, target: string, out: string): Promise<Shared> {
  const api = await session.api()
  const { id, version_id: versionId } = await getPackage(api, target)
  const plan = await api.get<SharePlan>(apiPath`/packages/${versionId ?? id}/share-plan`)
  const zip = await (await api.send('GET', apiPath`/packages/${versionId ?? id}/zip`)).blob()
  return { plan, path: placeOf(out, plan), zip }
}
