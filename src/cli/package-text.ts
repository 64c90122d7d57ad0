import type { FunctionView, PackageView, VersionView } from '../api/schemas/packages'
import { formatType } from '../model/types/format-type'
import type { Port } from '../model/types/port-type'
import { portWords } from '../model/types/port-words'
import { unitOf } from '../model/types/type-units'
import { readableValue } from '../model/units/display'
import { factTable, indent, localTime, paragraphs, table } from './layout'
import { packageState } from './package-state'
import { printableLine, printableText } from './printable'

function portRow(side: string, port: Port): string[] {
  const ifOmitted =
    port.default === undefined ? 'optional' : `default ${readableValue(port.default, port.type)}`
  const presence = port.required && port.default === undefined ? '' : `(${ifOmitted})`
  const remarks = [portWords(port), presence].filter(Boolean).join(' ')
  return [side, port.name, formatType(port.type), unitOf(port.type) ?? '', remarks]
}

function functionText({ name, description, ports }: FunctionView): string {
  const rows = [
    ...ports.inputs.map((port) => portRow('in', port)),
    ...ports.outputs.map((port) => portRow('out', port)),
  ]
  return `${printableLine(description ? `${name}: ${description}` : name)}\n${indent(table(rows, 24))}`.trimEnd()
}

function versionRow(version: VersionView, { app }: PackageView): string[] {
  const marks = [
    version.is_latest && 'newest',
    version.version === app?.version && 'active',
    version.is_yanked && 'yanked',
  ]
    .filter(Boolean)
    .join(', ')
  return [
    version.version,
    localTime(version.created_at),
    `report: ${version.report_overall}`,
    marks,
    version.origin,
  ]
}

export function packageText(found: PackageView, versions: VersionView[]): string {
  const facts = factTable({
    State: packageState(found),
    Visibility: found.reference === found.name ? null : found.visibility,
    Error: found.error ?? found.app?.error ?? null,
    App: found.app && `${found.app.icon} ${found.app.url ?? 'starts with "toolcrib serve"'}`,
    Folder: found.live_folder,
    Author: found.author,
    Licence: found.license,
    Tags: found.tags.join(', '),
  })
  return paragraphs(
    printableText(`${found.reference} ${found.version ?? ''}\n${found.description}`).trimEnd(),
    facts,
    ...found.functions.map(functionText),
    versions.length > 0 &&
      `Versions\n${indent(table(versions.map((version) => versionRow(version, found))))}`,
  )
}
