import type { Store } from '../../store/store'
import type { Calculation, JobCalculation } from '../calculations/calculation'
import { type Block, codeBlocks, heading, MOST, paragraph, type Room, smallPrint } from './blocks'
import { imageFileBlock, isImage } from './images'
import { statement } from './provenance'
import { exactText } from './value-text'
import { inputBlocks, outputBlocks } from './values'

const ENDINGS: Record<string, string> = {
  failed: 'failed',
  timeout: 'ran out of time',
  cancelled: 'was cancelled',
}

export const NO_SANDBOX = "without the sandbox, so its code could reach the server's files and the network"

export function endingStatements({ kind, record, error }: Calculation): Block[] {
  if (record.status === 'completed') return []
  const text = `This ${kind} ${ENDINGS[record.status]}, so it has no result. ${error ?? ''}`
  return [statement('bad', text.trim())]
}

export function jobStatements({ record: { run } }: JobCalculation): Block[] {
  const cached = `This result came from the cache. Nothing ran for this job: the result is that of job ${run?.cachedFrom}, which had the same version, inputs and files.`
  return [
    ...(run?.cachedFrom ? [statement('warn', cached)] : []),
    ...(run?.sandboxed === false ? [statement('warn', `This job ran ${NO_SANDBOX}.`)] : []),
  ]
}

export async function inputSection({ inputs, record, files }: Calculation, room: Room): Promise<Block[]> {
  const blocks = await inputBlocks(inputs, record.givenInputs, { room, level: 3 })
  const given = [...files].flatMap(([path, { filename }]) =>
    path.startsWith('inputs/')
      ? paragraph(`${path.slice('inputs/'.length)} is the file ${filename}; see Files.`)
      : [],
  )
  return [
    heading(2, 'Inputs'),
    ...blocks,
    ...given,
    ...(blocks.length + given.length ? [] : [paragraph('None.')]),
  ]
}

/** The pictures among the files that were made. */
export async function pictureBlocks(store: Store, { files }: Calculation, room: Room): Promise<Block[]> {
  const pictures = [...files].filter(([path, file]) => !path.startsWith('inputs/') && isImage(file))
  const blocks: Block[] = []
  for (const [, file] of pictures.slice(0, MOST.rows)) {
    const picture = await room.fit(file.filename, async () => [await imageFileBlock(store.blobs, file)])
    blocks.push(heading(3, file.filename), ...picture)
  }
  return blocks
}

export async function jobSections(store: Store, job: JobCalculation, room: Room): Promise<Block[]> {
  const { record, fn, inputs, files } = job
  const inCode = fn.inputs.filter(
    ({ name, type }) => type.kind !== 'file' && !inputs.some((input) => input.name === name),
  )
  const omitted = inCode.map(({ name, default: value, type }) =>
    smallPrint(
      value === undefined
        ? `${name} was not given.`
        : `${name} was not given, so the code used its own default: ${exactText(value, type)}.`,
    ),
  )
  const outputs = [
    ...(await outputBlocks(job.outputs, { room, level: 3 })),
    ...(await pictureBlocks(store, job, room)),
  ]
  const hasFiles = [...files.keys()].some((path) => !path.startsWith('inputs/'))
  if (record.status !== 'completed') outputs.unshift(paragraph('None: the job did not complete.'))
  else if (outputs.length === 0) outputs.push(paragraph(hasFiles ? 'Only files; see Files.' : 'None.'))
  const traceback = record.error?.traceback
  return [
    ...(await inputSection(job, room)),
    ...omitted,
    heading(2, 'Outputs'),
    ...outputs,
    ...(traceback ? [heading(3, 'Traceback'), ...codeBlocks(traceback)] : []),
  ]
}
