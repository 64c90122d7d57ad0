import { lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import type { DeployReply } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { readSettings } from '../../engine/settings'
import { isSecretsFile } from '../../model/sharing'
import { copyPackage } from '../../sources/folder'
import { unpackZip } from '../../sources/zip'
import { EXIT, Failure } from '../failure'
import { paragraphs } from '../layout'
import { isLocalTarget } from '../local-package'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import { findingsText } from '../report-text'
import type { Session } from '../session'
import { proposeEdit, writeManifest } from './edit-folder'

const LEFT_BEHIND = 'It has none of the secrets, lasting data and jobs.'

/** A folder gives a folder, and a deployed package a deployed package, unless `out` asks for its files. */
export async function forkPackage(
  session: Session,
  target: string,
  name: string,
  out?: string,
): Promise<void> {
  const { limits } = readSettings()
  if (isLocalTarget(target)) {
    const manifest = await proposeEdit(session, target, { kind: 'rename', name })
    if (manifest.name === name) throw new Failure(EXIT.wrongCall, `A fork needs another name than "${name}".`)
    return makeFolder(session, name, out ?? join(dirname(resolve(target)), name), async (folder) => {
      await copyPackage(target, folder, limits, isSecretsFile)
      await writeManifest(folder, manifest)
    })
  }
  const api = await session.api()
  const route = apiPath`/packages/${reference(target)}/fork`
  if (out !== undefined) {
    const zip = await api.send('GET', route, { query: { name } })
    return makeFolder(session, name, out, async (folder) => {
      await Bun.write(`${folder}.zip`, await zip.bytes())
      await unpackZip(`${folder}.zip`, folder, limits)
    })
  }
  const deploying = api.post<DeployReply>(route, { body: { name }, onLog: session.showLog })
  const reply = await session.showing('Deploying', deploying)
  const done = printableLine(`Deployed ${name} ${reply.package.version}. ${LEFT_BEHIND}`)
  session.terminal.result(reply, paragraphs(findingsText(reply.validation_results), done))
}

/** The folder appears whole or not at all. */
async function makeFolder(
  { terminal }: Session,
  name: string,
  out: string,
  fill: (folder: string) => Promise<void>,
): Promise<void> {
  const path = resolve(out)
  if (lstatSync(path, { throwIfNoEntry: false }))
    throw new Failure(EXIT.wrongCall, `${path} exists. Choose another place with --out.`)
  mkdirSync(dirname(path), { recursive: true })
  const staging = mkdtempSync(join(dirname(path), '.toolcrib-'))
  try {
    await fill(join(staging, 'fork'))
    renameSync(join(staging, 'fork'), path)
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
  terminal.result(
    { name, path },
    printableLine(`Made ${name} in ${path}, without secrets. "toolcrib validate" checks it.`),
  )
}
