import { mkdirSync, mkdtempSync, renameSync } from 'node:fs'
import { basename, join } from 'node:path'
import { looksLikePackage, renamePackage } from '../../formats/formats'
import { chooseFile } from '../../importers/choose-file'
import type { Draft } from '../../importers/draft'
import type { ImportContext } from '../../importers/importer'
import { loadProgramImporter } from '../../importers/importers'
import { withProvenance } from '../../importers/provenance'
import { writeDraft } from '../../importers/write-draft'
import type { ImportOptions } from '../../model/imports'
import { Refusal } from '../../model/refusal'
import type { Report } from '../../model/report'
import { listPackageFiles } from '../../sources/folder'
import { checkPath } from '../../sources/names'
import { packFolder } from '../../sources/pack'
import { removeTree } from '../../sources/remove-tree'
import type { EngineContext } from '../context'
import { type Asker, examine } from '../packages/examine'
import { type Source, withCopy } from '../packages/source-copy'
import { draftRunner } from './run-draft'

export type Importable =
  | Source
  /** One file, with nothing beside it. `url` is where the client found it. */
  | { kind: 'file'; path: string; filename: string; url?: string }
  | { kind: 'command'; command: string[] }

export interface Imported {
  name: string
  /** What the source was taken for. */
  kind: string
  functions: string[]
  files: string[]
  notes: string[]
  report: Report
  zip: Blob
}

type Converted = { kind: string; draft: Draft }

/** Makes a package of a source and validates it. Nothing is stored: the caller gets a zip. */
export async function importSource(
  engine: EngineContext,
  source: Importable,
  options: ImportOptions,
  asker: Asker,
): Promise<Imported> {
  await requireSandbox(engine)
  const { limits } = engine.settings
  const staging = mkdtempSync(join(engine.store.presence.scratch, 'import-'))
  const fresh = (): string => mkdtempSync(join(staging, 'part-'))
  const lent = Object.entries(asker.secrets ?? {}).flatMap(([key, value]) => (value ? key : []))
  const context: ImportContext = {
    options,
    limits,
    lent,
    scratch: fresh(),
    run: draftRunner(engine, asker, fresh),
  }

  function finish({ kind, draft }: Converted): Promise<Imported> {
    const folder = fresh()
    writeDraft({ ...draft, name: options.name ?? draft.name }, folder)
    return validated(engine, folder, asker, kind, draft.notes ?? [])
  }

  async function fromFolder(root: string, origin: string, file?: string, url?: string): Promise<Imported> {
    if (file === undefined && looksLikePackage(root)) {
      if (options.name !== undefined) await renamePackage(root, options.name, limits)
      return validated(engine, root, asker, 'package', [])
    }
    const { source: found, kind } = await chooseFile(root, file, limits)
    const draft = await (await kind.load()).convert({ ...found, url }, context)
    const repository = source.kind === 'git' ? origin : undefined
    return finish({ kind: kind.name, draft: withProvenance(draft, found, repository) })
  }

  try {
    if (source.kind === 'command') {
      const importer = await loadProgramImporter()
      return await finish({ kind: 'program', draft: await importer.convert(source, context) })
    }
    if (source.kind !== 'file')
      return await withCopy(engine, source, (root, origin) => fromFolder(root, origin, options.file))
    const [root, file] = [join(staging, 'source'), basename(source.filename.replaceAll('\\', '/'))]
    const problem = checkPath(/^\.?$/.test(file) ? '..' : file)
    if (problem) throw Refusal.ofProblems([problem])
    mkdirSync(root)
    renameSync(source.path, join(root, file))
    return await fromFolder(root, file, file, source.url)
  } finally {
    removeTree(staging)
  }
}

/** A source is often somebody else's, and is run before its new owner has read it. */
async function requireSandbox({ runtimes }: EngineContext): Promise<void> {
  const sandbox = await runtimes.sandbox()
  if (sandbox.available) return
  throw new Refusal(
    'invalid',
    `An import runs the source's code, and does so only in the sandbox: ${sandbox.reason}. Install bubblewrap, or point TOOLCRIB_URL at a server that has it.`,
  )
}

async function validated(
  engine: EngineContext,
  folder: string,
  asker: Asker,
  kind: string,
  notes: string[],
): Promise<Imported> {
  const { limits } = engine.settings
  // Packed first, so that it holds nothing that a check leaves behind.
  const files = (await listPackageFiles(folder, limits)).map(({ path }) => path)
  const zip = await packFolder(folder, limits)
  const { report, definition } = await examine(engine, folder, {
    ...asker,
    occasion: 'validate',
    standsAlone: true,
  })
  if (!definition || report.overall === 'fail') {
    const cause = report.checks.find(({ status }) => status === 'fail')?.message
    const wayOn = 'Nothing was imported. Mend the source and import it again, or start from "toolcrib new".'
    throw new Refusal('invalid', `${cause} ${wayOn}`, { extra: { report } })
  }
  const functions = definition.functions.map(({ name }) => name)
  return { name: definition.name, kind, functions, files, notes, report, zip }
}
