import { readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isScalar, parseDocument } from 'yaml'
import type { Limits } from '../../model/limits'
import { fail, type Result, succeed } from '../../model/result'
import { decodeText } from '../../model/text'
import type { Identity } from '../format'
import { PackageFiles } from '../package-files'
import { Findings } from './findings'
import { loadManifest, MANIFEST_NAMES } from './load-package'

export async function identify(folder: string, limits: Limits): Promise<Result<Identity>> {
  const findings = new Findings()
  const manifest = await loadManifest(await PackageFiles.of(folder, limits), limits, findings)
  const { name = null, version = null } = manifest?.metadata ?? {}
  if (name !== null) return succeed({ name, version, keepsData: false })
  return fail('', findings.check(manifest ? 'manifest_valid' : 'manifest_parses').message)
}

/** Changes only the name's own characters, so the author's comments and layout stay. */
export async function rename(folder: string, name: string): Promise<void> {
  const names = await readdir(folder)
  const [file = ''] = MANIFEST_NAMES.flatMap((known) => names.filter((each) => each.toLowerCase() === known))
  const text = decodeText(await readFile(join(folder, file)))
  const document = parseDocument(text, { uniqueKeys: false })
  const node = document.getIn(['package', 'name'], true) ?? document.get('name', true)
  if (!isScalar(node) || !node.range) return
  await writeFile(
    join(folder, file),
    text.slice(0, node.range[0]) + JSON.stringify(name) + text.slice(node.range[1]),
  )
}
