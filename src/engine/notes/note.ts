import { version as toolcribVersion } from '../../../package.json'
import { writeJson } from '../../model/json'
import { significant } from '../../model/widgets/outputs/format-number'
import { now } from '../../store/schema'
import type { Calculation } from '../calculations/calculation'
import type { WorkflowContext } from '../workflows/step'
import { type Block, code, facts, heading, type Note, paragraph, Room, smallPrint } from './blocks'
import { endingStatements, jobSections, jobStatements } from './job-note'
import { fileBlocks, usedVersions, utc, versionBlocks, versionStatements } from './provenance'
import { runSections, runStatements } from './run-note'
import { writeHtml } from './write-html'
import { writeMarkdown } from './write-markdown'

export { NOTE_POLICY } from './write-html'

/** The printable record of a job or run that has ended. */
export async function writeNote(
  context: WorkflowContext,
  of: Calculation,
  format: 'html' | 'md',
): Promise<string> {
  const note = await compose(context, of)
  return format === 'html' ? writeHtml(note) : writeMarkdown(note)
}

async function compose(context: WorkflowContext, of: Calculation): Promise<Note> {
  const { store } = context
  const room = new Room()
  const isJob = of.kind === 'job'
  const { title, description } = await namesOf(context, of)
  const versions = await usedVersions(store, of.functions)
  const blocks: Block[] = [
    ...(description ? [paragraph(description)] : []),
    recordFacts(of),
    ...endingStatements(of),
    ...(isJob ? jobStatements(of) : await runStatements(store, of)),
    ...versions.flatMap(versionStatements),
    ...(isJob ? await jobSections(store, of, room) : await runSections(context, of, room)),
    ...fileBlocks(of.files),
    heading(2, 'What ran, and its tests'),
    ...versions.flatMap((used) => versionBlocks(used, isJob ? of.record.run?.interpreter : null)),
    { kind: 'signatures', roles: ['Prepared by', 'Checked by'] },
    smallPrint(
      `Written by Toolcrib ${toolcribVersion} on ${utc(now())}. What it says of tests and yanking was true then. "toolcrib replay ${of.record.id}" repeats the calculation.`,
    ),
  ]
  return { title, subtitle: of.reference, id: of.record.id, blocks }
}

async function namesOf(
  { store }: WorkflowContext,
  of: Calculation,
): Promise<{ title: string; description?: string }> {
  if (of.kind === 'run') {
    const workflow = of.record.workflowId ? await store.workflows.byId(of.record.workflowId) : undefined
    return { title: workflow?.name ?? of.record.slug, description: workflow?.description ?? undefined }
  }
  const { title, name, functions, description } = of.version.definition
  return {
    title: title && functions.length === 1 ? title : `${title ?? name}: ${of.fn.name}`,
    description: of.fn.description || description,
  }
}

function recordFacts(of: Calculation): Block {
  const { id, owner, status, createdAt, completedAt, replayOf } = of.record
  const run = of.kind === 'job' ? of.record.run : null
  const took = run ? `, after ${significant(run.durationMs / 1000, 2)} s` : ''
  return facts({
    [of.kind === 'job' ? 'Job' : 'Workflow run']: code(id),
    'Replay of': replayOf && code(replayOf),
    'Part of': of.kind === 'job' && of.record.place && code(of.record.place.parentId),
    'Run by': `${owner}, on ${utc(createdAt)}`,
    Ended: `${status}, on ${utc(completedAt ?? createdAt)}${took}`,
    ...(of.kind === 'job'
      ? { 'Version SHA-256': code(of.version.checksum), Sandbox: run?.sandboxed && 'Yes' }
      : { 'Graph SHA-256': code(Bun.SHA256.hash(writeJson(of.graph), 'hex')) }),
  })
}
