import { distinctName, safeName } from '../../model/exports/file-names'
import { writeJson } from '../../model/json'
import { Refusal } from '../../model/refusal'
import { isId } from '../../store/schema'
import type { Sweep } from '../../store/sweeps/sweep-record'
import { pipedStream } from '../../tables/piped-stream'
import { type Calculation, findEnded } from '../calculations/calculation'
import { exportSweep } from '../sweeps/export'
import { Sheet } from '../sweeps/sheet'
import type { WorkflowContext } from '../workflows/step'
import { heldFile, stemFor, stemOf } from './export-output'

type Part = [path: string, content: Blob | ReadableStream<Uint8Array>]

/** A job, a workflow run or a sweep that has ended. */
export async function findExportable(context: WorkflowContext, id: string): Promise<Calculation | Sweep> {
  const sweep = isId(id) ? await context.store.sweeps.get(id) : undefined
  if (!sweep) return findEnded(context, id)
  if (sweep.completedAt) return sweep
  throw new Refusal('conflict', `The sweep ${id} has not ended. Wait for it, or cancel it.`)
}

const nameOf = (found: Calculation | Sweep): string =>
  'setup' in found ? stemFor(found.label.name, found.id) : stemOf(found)

/** A folder for each job, run or sweep, unless it `isFlat`. Each is read when the stream has room for it. */
export function exportZip(
  context: WorkflowContext,
  ids: string[],
  isFlat: boolean,
): ReadableStream<Uint8Array> {
  async function* parts(): AsyncGenerator<Part> {
    const folders = new Set<string>()
    for (const id of ids) {
      const found = await findExportable(context, id)
      const folder = isFlat ? '' : `${distinctName(nameOf(found), folders)}/`
      const own: Part[] =
        'setup' in found
          ? [['results.csv', exportSweep(new Sheet(context.store, found), 'csv')]]
          : await partsOf(context, found)
      for (const [path, content] of own) yield [folder + path, content]
      await Bun.sleep(0)
    }
  }
  return pipedStream(async (sink) => {
    const { ZipWriter } = await import('@zip.js/zip.js')
    const zip = new ZipWriter(sink, { useWebWorkers: false })
    for await (const [path, content] of parts()) {
      // With its size known, only a file that needs Zip64 gets it.
      const source =
        content instanceof Blob ? { readable: content.stream(), size: content.size } : { readable: content }
      await zip.add(path, source)
    }
    await zip.close()
  })
}

export async function zipName(context: WorkflowContext, onlyId: string | undefined): Promise<string> {
  return `${onlyId ? nameOf(await findExportable(context, onlyId)) : `toolcrib-export-${new Date().toISOString().slice(0, 10)}`}.zip`
}

async function partsOf(context: WorkflowContext, calculation: Calculation): Promise<Part[]> {
  const { inputs, outputs, files } = calculation
  const { writeNote } = await import('../notes/note')
  const json = (values: Calculation['inputs']): Blob =>
    new Blob([`${writeJson(Object.fromEntries(values.map(({ name, value }) => [name, value])), 2)}\n`])
  const parts: Part[] = [
    ['inputs.json', json(inputs)],
    ['outputs.json', json(outputs)],
    ['report.md', new Blob([await writeNote(context, calculation, 'md')])],
  ]
  const taken = new Set<string>()
  const add = (path: string[], content: Blob): void =>
    void parts.push([distinctName(path.map(safeName).join('/'), taken), content])
  for (const [key, { filename, sha256 }] of files) {
    const [role, ...name] = key.split('/')
    const folder = role === 'inputs' ? 'inputs' : 'artefacts'
    add([folder, ...(role === 'artifacts' ? name : [filename])], await context.store.blobs.open(sha256))
  }
  for (const output of outputs) {
    const file = files.has(`outputs/${output.name}`) ? undefined : heldFile(output)
    if (file) add(['artefacts', file.filename], file.content)
  }
  return parts
}
