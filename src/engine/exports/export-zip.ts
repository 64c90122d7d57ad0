import { distinctName, safeName } from '../../model/exports/file-names'
import { writeJson } from '../../model/json'
import { pipedStream } from '../../tables/piped-stream'
import { type Calculation, findEnded } from '../calculations/calculation'
import type { WorkflowContext } from '../workflows/step'
import { heldFile, stemOf } from './export-output'

type Part = [path: string, content: Blob]

/** A folder for each job or run, unless it `isFlat`. Each is read when the stream has room for it. */
export function exportZip(
  context: WorkflowContext,
  ids: string[],
  isFlat: boolean,
): ReadableStream<Uint8Array> {
  async function* parts(): AsyncGenerator<Part> {
    const folders = new Set<string>()
    for (const id of ids) {
      const calculation = await findEnded(context, id)
      const folder = isFlat ? '' : `${distinctName(stemOf(calculation), folders)}/`
      for (const [path, content] of await partsOf(context, calculation)) yield [folder + path, content]
      await Bun.sleep(0)
    }
  }
  return pipedStream(async (sink) => {
    const { ZipWriter } = await import('@zip.js/zip.js')
    const zip = new ZipWriter(sink, { useWebWorkers: false })
    for await (const [path, content] of parts()) {
      // With its size known, only a file that needs Zip64 gets it.
      await zip.add(path, { readable: content.stream(), size: content.size } as { readable: ReadableStream })
    }
    await zip.close()
  })
}

export async function zipName(context: WorkflowContext, onlyId: string | undefined): Promise<string> {
  return `${onlyId ? stemOf(await findEnded(context, onlyId)) : `toolcrib-export-${new Date().toISOString().slice(0, 10)}`}.zip`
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
    add([folder, ...(role === 'artifacts' ? name : [filename])], context.store.blobs.open(sha256))
  }
  for (const output of outputs) {
    const file = files.has(`outputs/${output.name}`) ? undefined : heldFile(output)
    if (file) add(['artefacts', file.filename], file.content)
  }
  return parts
}
