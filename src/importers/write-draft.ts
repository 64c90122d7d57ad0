import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Document, isMap, isPair, visit } from 'yaml'
import { writeJson } from '../model/json'
import { Refusal } from '../model/refusal'
import { checkPath } from '../sources/names'
import type { Draft, DraftFunction, DraftPort } from './draft'

const LONGEST_NAME = 60
/** A port that fits in this is written on one line. */
const SHORT_PORT = 100

/** `Bolt Check_v2` is `bolt-check-v2`. */
export function packageName(text: string): string {
  const words = text
    .normalize('NFC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu)
  return [...(words?.join('-') ?? 'imported')].slice(0, LONGEST_NAME).join('').replace(/-$/, '')
}

const casesPath = ({ name, cases }: DraftFunction): string | undefined =>
  cases?.length ? `tests/${name}.json` : undefined

function portsBlock(ports: DraftPort[] | undefined): Map<string, object> | undefined {
  return (
    ports &&
    new Map(
      ports.map(({ name, type, unit, default: fallback, required, label, description, widget }) => [
        name,
        {
          type,
          unit,
          default: fallback,
          required,
          label: label || undefined,
          description: description || undefined,
          widget,
        },
      ]),
    )
  )
}

function functionBlock(fn: DraftFunction): object {
  return {
    handler: fn.handler,
    description: fn.description || undefined,
    ...fn.settings,
    testcases: casesPath(fn),
    inputs: portsBlock(fn.inputs),
    outputs: portsBlock(fn.outputs),
  }
}

function manifestText(draft: Draft): string {
  const gate = { validation_testcases: { on_deployment: true, fail_on_error: true } }
  const manifest = {
    version: '1',
    package: { name: packageName(draft.name), version: '0.1.0', description: draft.description || undefined },
    runtime: {
      kind: 'python',
      requirements: draft.requirements?.length ? true : undefined,
      network: draft.network || undefined,
    },
    secrets: draft.secrets?.length ? draft.secrets : undefined,
    functions: new Map(draft.functions.map((fn) => [fn.name, functionBlock(fn)])),
    quality: draft.functions.some(casesPath) ? gate : undefined,
  }
  // The older YAML quotes "yes" and "on", which the manifest's reader takes for flags.
  const document = new Document(manifest, { aliasDuplicateObjects: false, compat: 'yaml-1.1' })
  visit(document, {
    Pair(_, { value }, path) {
      const isPort = path.filter(isPair).length === 3
      if (isPort && isMap(value) && writeJson(value.toJSON()).length <= SHORT_PORT) value.flow = true
    },
  })
  return document.toString({ lineWidth: 0 })
}

/** Every file of the package, by path. */
function draftFiles(draft: Draft): Map<string, string | Uint8Array> {
  const files = new Map(draft.files).set('mecapy.yml', manifestText(draft))
  if (draft.requirements?.length) files.set('requirements.txt', `${draft.requirements.join('\n')}\n`)
  for (const fn of draft.functions) {
    const path = casesPath(fn)
    if (path) files.set(path, `${writeJson(fn.cases, 2)}\n`)
  }
  return files
}

export function writeDraft(draft: Draft, folder: string): void {
  function place(path: string): string {
    const problem = checkPath(path)
    if (problem) throw Refusal.ofProblems([problem])
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    return join(folder, path)
  }
  for (const [path, from] of draft.copies ?? []) cpSync(from, place(path), { recursive: true })
  for (const [path, content] of draftFiles(draft)) writeFileSync(place(path), content)
}
