import { existsSync, readdirSync } from 'node:fs'
import type { HostReach } from '../model/host-reach'
import type { Limits } from '../model/limits'
import { Refusal } from '../model/refusal'
import type { Problem } from '../model/result'
import { listed } from '../model/wording'
import type { ArchiveEntry } from '../sources/zip'
import type { EditedManifest, ManifestEdit } from './edit-manifest'
import type { AppChange, Format, Identity, LoadContext, LoadedPackage } from './format'
import { mecapy } from './mecapy'
import { pixie } from './pixie'
import { toes } from './toes'

// A package of another format may have a package.json too, so that marker comes last.
const FORMATS: Format[] = [mecapy, pixie, toes]

function formatOf(names: string[]): Format | undefined {
  return FORMATS.find((format) => format.recognises(names))
}

/** The format that a version names. */
export function formatNamed(format: string): Format | undefined {
  return FORMATS.find(({ name }) => name === format)
}

function notAPackage(): string {
  const markers = listed(
    FORMATS.map(({ marker }) => marker),
    'or',
  )
  return `This is not a package: there is no ${markers} at its top. "toolcrib new" makes one to start from.`
}

/** Reads a folder in whichever format it has. */
export async function loadPackage(
  folder: string,
  context: LoadContext,
): Promise<LoadedPackage & { format: string }> {
  const names = readdirSync(folder)
  const format = formatOf(names)
  if (format) return { ...(await format.load(folder, context)), format: format.name }
  const details = names.length === 0 ? 'It is empty.' : `It holds: ${names.sort().slice(0, 20).join(', ')}`
  return {
    name: null,
    runnable: null,
    format: '',
    checks: [{ name: 'package_found', status: 'fail', message: notAPackage(), details }],
  }
}

/** Whether a folder is meant to be a package. */
export function looksLikePackage(folder: string): boolean {
  const format = formatOf(readdirSync(folder))
  return format !== undefined && !format.disowns?.(folder)
}

/** Whether a folder is meant to be an app, even if it does not load. */
export function offersApp(folder: string): boolean {
  return existsSync(folder) && formatOf(readdirSync(folder))?.app !== undefined
}

/** Rewrites the manifest of a private copy. */
export function editApp(folder: string, change: AppChange): void {
  formatOf(readdirSync(folder))?.app?.edit(folder, change)
}

/** Acts on a private copy. */
export function nameIfUnnamed(folder: string, sourceName: string, limits: Limits): void {
  formatOf(readdirSync(folder))?.nameIfUnnamed?.(folder, sourceName, limits)
}

export async function reachesOf(folder: string, limits: Limits): Promise<HostReach[]> {
  return (await formatOf(readdirSync(folder))?.reaches(folder, limits)) ?? []
}

/** Throws a `Refusal` when the manifest does not name the package. */
export async function identifyPackage(folder: string, limits: Limits): Promise<Identity> {
  const found = await requireFormat(folder).identify(folder, limits)
  if (found.ok) return found.value
  throw Refusal.ofProblems(found.problems)
}

export function requireFormat(folder: string): Format {
  const format = formatOf(readdirSync(folder))
  if (format) return format
  throw new Refusal('invalid', notAPackage())
}

/** Rewrites the manifest of a private copy. */
export async function editPackage(
  folder: string,
  edit: ManifestEdit,
  limits: Limits,
): Promise<EditedManifest> {
  return (await import('./edit-manifest')).editManifest(requireFormat(folder), folder, edit, limits)
}

export async function renamePackage(folder: string, name: string, limits: Limits): Promise<void> {
  await editPackage(folder, { kind: 'rename', name }, limits)
}

/** What the format of a zip refuses in it. The marker is at its top, or in a folder there. */
export function screenArchive(entries: ArchiveEntry[]): Problem[] {
  const namesAt = (depth: number): string[] =>
    entries
      .map(({ path }) => path.split('/'))
      .flatMap((names) => (names.length === depth ? names.slice(-1) : []))
  return (formatOf(namesAt(1)) ?? formatOf(namesAt(2)))?.screenArchive?.(entries) ?? []
}
