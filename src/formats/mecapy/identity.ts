import type { HostReach } from '../../model/host-reach'
import type { Limits } from '../../model/limits'
import { fail, type Result, succeed } from '../../model/result'
import type { Identity } from '../format'
import { PackageFiles } from '../package-files'
import { Findings } from './findings'
import { loadManifest } from './load-package'

export async function reaches(folder: string, limits: Limits): Promise<HostReach[]> {
  const runtime = (await loadManifest(await PackageFiles.of(folder, limits), limits, new Findings()))?.runtime
  const found: HostReach[] = runtime?.network ? ['network'] : []
  return runtime && runtime.kind !== 'python' ? ['images', ...found] : found
}

export async function identify(folder: string, limits: Limits): Promise<Result<Identity>> {
  const findings = new Findings()
  const manifest = await loadManifest(await PackageFiles.of(folder, limits), limits, findings)
  const { name = null, version = null } = manifest?.metadata ?? {}
  if (name !== null) return succeed({ name, version, keepsData: false })
  return fail('', findings.check(manifest ? 'manifest_valid' : 'manifest_parses').message)
}
