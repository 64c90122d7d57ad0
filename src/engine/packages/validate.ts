import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Report, Scope } from '../../model/report'
import type { Version } from '../../store/versions'
import type { EngineContext } from '../context'
import { type Asker, type Examination, examine } from './examine'
import { type Source, withCopy } from './source-copy'

/** Where a fixture that is not the package's own is put, in the private copy. */
const LENT_FOLDER = '(outside)'

export interface ValidateOptions extends Asker {
  scope: Scope
  /** The text of `scope.fixture`, when that is a file of the caller's. */
  lentFixture?: string
  /** Whether a deployed version keeps the report. It never keeps that of a scope. */
  save: boolean
}

function examineCopy(
  context: EngineContext,
  source: Source,
  { scope, lentFixture, ...asker }: ValidateOptions,
  version?: Version,
): Promise<Examination> {
  return withCopy(context, source, (folder) => {
    const fixture = lentFixture === undefined ? scope.fixture : lend(folder, scope.fixture, lentFixture)
    const asDeployed = version?.definition
    return examine(context, folder, {
      ...asker,
      occasion: 'validate',
      asDeployed,
      scope: { ...scope, fixture },
    })
  })
}

function lend(folder: string, name: string | undefined, text: string): string {
  const path = `${LENT_FOLDER}/${/\w[\w .-]{0,99}$/.exec(name ?? '')?.[0] ?? 'fixture.json'}`
  mkdirSync(join(folder, LENT_FOLDER), { recursive: true })
  writeFileSync(join(folder, path), text)
  return path
}

/** Stores nothing. */
export async function validateSource(
  context: EngineContext,
  source: Source,
  options: ValidateOptions,
): Promise<Report> {
  return (await examineCopy(context, source, options)).report
}

/** Checks a stored version again. It works on a copy, so no warm process is disturbed. */
export async function validateVersion(
  context: EngineContext,
  version: Version,
  options: ValidateOptions,
): Promise<Report> {
  const source = { kind: 'folder', path: await context.code.folderOf(version.checksum) } as const
  const found = await examineCopy(context, source, options, version)
  const isWhole = options.lentFixture === undefined && !Object.values(options.scope).some(Boolean)
  if (options.save && isWhole) await context.store.versions.saveReport(version.id, found)
  return found.report
}
