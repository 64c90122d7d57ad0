import { readdirSync } from 'node:fs'
import type { Format, LoadContext, LoadedPackage } from './format'
import { mecapy } from './mecapy'

const FORMATS: Format[] = [mecapy]

/** Reads a folder in whichever format it has. */
export async function loadPackage(
  folder: string,
  context: LoadContext,
): Promise<LoadedPackage & { format: string }> {
  const names = readdirSync(folder)
  const format = FORMATS.find((candidate) => candidate.recognises(names))
  if (format) return { ...(await format.load(folder, context)), format: format.name }
  const markers = FORMATS.map(({ marker }) => marker).join(' or ')
  const message = `This is not a package: there is no ${markers} at its top. "toolcrib new" makes one to start from.`
  const details = names.length === 0 ? 'It is empty.' : `It holds: ${names.sort().slice(0, 20).join(', ')}`
  return {
    name: null,
    runnable: null,
    format: '',
    checks: [{ name: 'package_found', status: 'fail', message, details }],
  }
}

/** Whether a folder with these names at its top is meant to be a package. */
export function looksLikePackage(names: string[]): boolean {
  return FORMATS.some((format) => format.recognises(names))
}
