import {
  type Annotation,
  type AnnotationChange,
  applyChange,
  LINE_KINDS,
  MOST_TAGS,
} from '../../model/library/annotation'
import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'
import { type Annotatable, readAnnotations, writeAnnotation } from '../../store/library/annotations'
import { IndexWriter, keptFilesOf } from '../../store/library/index-writer'
import { type Hit, type Search, searchEntries } from '../../store/library/search'
import { SearchIndex } from '../../store/library/search-index'
import { subjectById } from '../../store/library/subjects'
import { type Database, isId } from '../../store/schema'
import type { EngineContext } from '../context'
import { findTool, type ToolFinders } from './find-tool'
import { indexInBackground } from './index-in-background'
import { Workspaces } from './workspaces'

/** Stars, labels, tags and workspaces, and search over results and files. */
export class Library {
  readonly workspaces: Workspaces
  private readonly database: Database
  private readonly index: SearchIndex
  private stopIndexing: (() => Promise<void>) | undefined

  constructor(private readonly context: EngineContext & ToolFinders) {
    this.database = context.store.database
    this.index = new SearchIndex(this.database)
    this.workspaces = new Workspaces(this.database, context)
  }

  /** For a server. Without it, the first search after many jobs waits for all of them to be indexed. */
  start(): void {
    this.stopIndexing = indexInBackground(this.database, this.index, this.context.onFault)
  }

  async close(): Promise<void> {
    await this.stopIndexing?.()
  }

  /** For the sidebar, which every open page asks for: on a server it leaves a large backlog to the background. */
  async freshen(): Promise<void> {
    await this.index.catchUp(this.stopIndexing ? 1 : undefined)
  }

  async search(search: Search): Promise<{ hits: Hit[]; total: number }> {
    await this.index.catchUp()
    return searchEntries(this.database, search)
  }

  /** `reference` is the id of a job, workflow run or sweep, or names a tool. `file` is one of a job's. */
  async find(reference: string, file: string | undefined, user: string): Promise<Annotatable> {
    const found = await this.findWhole(reference, user)
    if (file === undefined) return found
    if (found.kind !== 'job')
      throw new Refusal('invalid', `Only a job has files, and this is a ${found.kind}.`)
    return { kind: 'file', id: found.id, path: await this.findFile(found.id, file) }
  }

  async annotationOf({ id, path }: Annotatable): Promise<Annotation> {
    return (await readAnnotations(this.database, [id]))(id, path)
  }

  annotate(target: Annotatable, change: AnnotationChange, user: string): Promise<Annotation> {
    const { kind, id, path } = target
    if (change.label && (kind === 'package' || kind === 'workflow')) {
      throw new Refusal(
        'invalid',
        `A ${kind} has a name, and takes no label. Give it a tag, or label one of its results.`,
      )
    }
    return this.database.transaction().execute(async (transaction) => {
      const annotation = applyChange((await readAnnotations(transaction, [id]))(id, path), change)
      if (annotation.tags.length > MOST_TAGS) {
        throw new Refusal(
          'invalid',
          `That makes ${annotation.tags.length} tags, and ${MOST_TAGS} is the most. Remove some.`,
        )
      }
      await writeAnnotation(transaction, target, user, annotation)
      await reindex(transaction, target, annotation)
      return annotation
    })
  }

  private async findWhole(reference: string, user: string): Promise<Annotatable> {
    if (!isId(reference)) return findTool(this.context, reference, user)
    for (const kind of LINE_KINDS)
      if (await subjectById(this.database, kind, reference)) return { kind, id: reference }
    return findTool(this.context, reference, user).catch((cause: unknown) => {
      if (!(cause instanceof Refusal)) throw cause
      throw new Refusal('not_found', `No job, workflow run, sweep or tool has the id ${reference}.`, {
        cause,
      })
    })
  }

  /** By its path, or by its port or file name where only one has that. */
  private async findFile(jobId: string, wanted: string): Promise<string> {
    const files = await keptFilesOf(this.database, jobId)
    if (files.has(wanted)) return wanted
    const paths = [...files.keys()]
    const fitting = paths.filter(
      (path) => path.slice(path.indexOf('/') + 1) === wanted || files.get(path)?.filename === wanted,
    )
    if (fitting.length === 1 && fitting[0]) return fitting[0]
    if (fitting.length > 1)
      throw new Refusal('invalid', `${quote(wanted)} fits several files. Name ${listed(fitting, 'or')}.`)
    throw new Refusal(
      'not_found',
      `The job has no file ${quote(wanted)}. It has ${listed(paths, 'and') || 'none'}.`,
    )
  }
}

async function reindex(
  transaction: Database,
  { kind, id, path }: Annotatable,
  annotation: Annotation,
): Promise<void> {
  if (kind === 'package' || kind === 'workflow') return
  const subject = await subjectById(transaction, kind === 'file' ? 'job' : kind, id)
  if (!subject) throw new Refusal('not_found', `The ${kind} has just been removed.`)
  const writer = new IndexWriter(transaction)
  if (path === undefined) await writer.update(subject, await readAnnotations(transaction, [id]))
  else {
    const file = (await keptFilesOf(transaction, id)).get(path)
    if (file) await writer.updateFile(subject, path, file, annotation)
  }
  await writer.finish()
}
