import { formatNamed } from '../../formats/formats'
import type { ExampleFile, WrittenCase } from '../../formats/test-cases'
import { describeLimit } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import type { NamedFile } from '../../store/uploads'
import type { EngineContext } from '../context'
import type { Calculation } from './calculation'

/** A job as a known answer, in the form of its package's format. */
export async function writeTestCase(
  { store, states, settings }: EngineContext,
  of: Calculation,
  wantedName?: string,
): Promise<WrittenCase & { slug: string; packageName: string; marker: string }> {
  if (of.kind === 'run')
    throw new Refusal('conflict', "Test cases belong to packages. Save the job of one of this run's nodes.")
  const { record: job, version, fn } = of
  const format = formatNamed(version.format)
  if (!format?.testCases)
    throw new Refusal('conflict', `The format of ${version.definition.name} has no test cases.`)
  if (job.status !== 'completed' && job.status !== 'failed')
    throw new Refusal('conflict', 'This job was stopped, so it has no answer to keep. Choose another.')
  const { limits } = settings
  const bytes = [...of.files].reduce(
    (sum, [path, { size }]) => sum + (/^artifacts\//.test(path) ? 0 : size),
    0,
  )
  if (bytes > limits.archiveBytes) {
    const limit = describeLimit(limits, 'archiveBytes')
    throw new Refusal('too_large', `The job's files are larger than ${limit}, so no package could hold them.`)
  }

  async function opened(
    files: Record<string, NamedFile> | null = null,
  ): Promise<Record<string, ExampleFile>> {
    const entries: [string, ExampleFile][] = []
    for (const [key, { filename, sha256 }] of Object.entries(files ?? {}))
      entries.push([key, { filename, content: await store.blobs.open(sha256) }])
    return Object.fromEntries(entries)
  }
  // The end of an id is its random part.
  const fallback = `${fn.name}-${job.id.slice(-8)}`
  const name = wantedName?.trim() || fallback
  const slug =
    name
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu)
      ?.join('-')
      .slice(0, 60)
      .toWellFormed() ?? fallback
  const written = await format.testCases.write({
    name,
    slug,
    source: `The answer of ${of.reference} in job ${job.id}. Check it against an independent source.`,
    fn,
    inputs: job.inputs,
    inputFiles: await opened(job.inputFiles),
    outputs: job.outputs ?? {},
    outputFiles: await opened(job.keptFiles?.outputs),
    hasArtifacts: Object.keys(job.keptFiles?.artifacts ?? {}).length > 0,
    error: job.error,
  })
  const { masker } = await states.peek(version)
  if (written.files.some(({ content }) => typeof content === 'string' && masker.mask(content) !== content))
    throw new Refusal(
      'conflict',
      "The test case would hold one of the package's secrets. Choose another job.",
    )
  return { ...written, slug, packageName: version.definition.name, marker: format.marker }
}
