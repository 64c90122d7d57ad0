import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Limits } from '../../model/limits'
import { fail, type Problem, type Result, succeed } from '../../model/result'
import { counted, listed, quote } from '../../model/wording'
import { isExcludedName } from '../../sources/excluded'
import type { ArchiveEntry } from '../../sources/zip'
import type { Identity } from '../format'
import { readToolJson } from './tool-json'

const NATIVE_BINARY = /\.(exe|dll|so(\.\d+)*|dylib|bin)$/i

const NEVER_SHARED: Record<string, string> = {
  '.env': 'may hold secrets. Leave it out, and set them here with "toolcrib secret set"',
  '.venv': "is an environment of another machine. Leave it out: Toolcrib builds the tool's own",
}

export async function identify(folder: string, limits: Limits): Promise<Result<Identity>> {
  const bytes = await readFile(join(folder, 'tool.json')).catch(() => null)
  if (!bytes) return fail('tool.json', 'There is no file named exactly tool.json.')
  const { tool, id, findings } = readToolJson(bytes, limits)
  if (id !== null) return succeed({ name: id, version: tool?.version ?? null, keepsData: true })
  return fail(
    'tool.json',
    findings.find(({ status }) => status === 'fail')?.message ?? 'tool.json has no id.',
  )
}

/** What a tool's zip must not hold. Paths that lead out of a zip are refused for every format. */
export function screenArchive(entries: ArchiveEntry[]): Problem[] {
  const kept = entries.filter(({ path, kind }) => kind !== 'folder' && !path.split('/').some(isExcludedName))
  const problems = new Map<string, string>()
  const refuse = (path: string, predicate: string): void =>
    void problems.set(path, `${quote(path)} ${predicate}.`)

  for (const { path } of entries) {
    const names = path.split('/')
    for (const [name, predicate] of Object.entries(NEVER_SHARED)) {
      const depth = names.findIndex((each) => each.toLowerCase() === name)
      if (depth >= 0) refuse(names.slice(0, depth + 1).join('/'), predicate)
    }
  }
  for (const { path, kind } of kept) {
    if (kind === 'link') refuse(path, 'is a link. Put a copy of its target in its place')
    else if (NATIVE_BINARY.test(path)) {
      refuse(
        path,
        'is a native binary, which nobody can read before it runs. If you trust it, unzip the tool and deploy its folder',
      )
    }
  }

  const manifests = kept.map(({ path }) => path).filter((path) => /(^|\/)tool\.json$/i.test(path))
  const tops = [...new Set(kept.map(({ path }) => path.split('/')[0] ?? ''))]
  if (manifests.length > 1) {
    const found = `${counted(manifests.length, 'tool.json file')}: ${listed(manifests.map(quote), 'and')}`
    problems.set('', `The zip holds ${found}. Zip each tool by itself.`)
  } else if (tops.length > 1 && manifests[0]?.includes('/')) {
    problems.set(
      '',
      `The zip has ${listed(tops.map(quote), 'and')} at its top. It must have the tool's folder alone.`,
    )
  }
  return [...problems].map(([path, message]) => ({ path, message }))
}
