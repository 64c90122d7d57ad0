import { resultsOf } from '../../model/access'
import type { Caller } from '../../model/caller'
import { isDiskFull } from '../../model/full-disk'
import {
  type Annotation,
  type AnnotationChange,
  applyChange,
  LINE_KINDS,
  MOST_TAGS,
  NO_ANNOTATION,
} from '../../model/library/annotation'
import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'
import {
  type Annotatable,
  readAnnotations,
  toolAnnotations,
  writeAnnotation,
  writeToolAnnotation,
} from '../../store/library/annotations'
import { changeHistory } from '../../store/library/history-lock'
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
    await this.index.catchUp(this.stopIndexing ? 1 : undefined).catch((error) => {
      // The pages must still open, to free some room.
      if (!isDiskFull(error)) throw error
    })
  }

  /** Among what the caller may see. */
  async search(search: Search, caller: Caller): Promise<{ hits: Hit[]; total: number }> {
    await this.index.catchUp()
    return searchEntries(this.database, { ...search, owner: resultsOf(caller) ?? search.owner })
  }

  /** `reference` is the id of a job, workflow run or sweep, or names a tool. `file` is one of a job's. */
  async find(reference: string, file: string | undefined, user: string): Promise<Annotatable> {
    const found = await this.findWhole(reference, user)
    if (file === undefined) return found
    if (found.kind !== 'job')
      throw new Refusal('invalid', `Only a job has files, and this is a ${found.kind}.`)
    return { kind: 'file', id: found.id, path: await this.findFile(found.id, file) }
  }

  annotationOf(target: Annotatable, user: string): Promise<Annotation> {
    return annotationIn(this.database, target, user)
  }

  annotate(target: Annotatable, change: AnnotationChange, user: string): Promise<Annotation> {
    if (change.label && isTool(target)) {
      throw new Refusal(
        'invalid',
        `A ${target.kind} has a name, and takes no label. Give it a tag, or label one of its results.`,
      )
    }
    return changeHistory(this.database, async (transaction) => {
      const annotation = applyChange(await annotationIn(transaction, target, user), change)
      if (annotation.tags.length > MOST_TAGS) {
        throw new Refusal(
          'invalid',
          `That makes ${annotation.tags.length} tags, and ${MOST_TAGS} is the most. Remove some.`,
        )
      }
      await (isTool(target)
        ? writeToolAnnotation(transaction, target.id, user, annotation)
        : annotateResult(transaction, target, annotation))
      return annotation
    })
  }

  private async findWhole(reference: string, user: string): Promise<Annotatable> {
    if (!isId(reference)) return findTool(this.context, reference, user)
    const only = resultsOf(await this.context.access.callerOf(user))
    for (const kind of LINE_KINDS) {
      const subject = await subjectById(this.database, kind, reference)
      if (subject && subject.owner === (only ?? subject.owner)) return { kind, id: reference }
    }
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

const isTool = ({ kind }: Annotatable): boolean => kind === 'package' || kind === 'workflow'

async function annotationIn(database: Database, target: Annotatable, user: string): Promise<Annotation> {
  const { id, path } = target
  if (isTool(target)) return (await toolAnnotations(database, user)).get(id) ?? NO_ANNOTATION
  return (await readAnnotations(database, [id]))(id, path)
}

async function annotateResult(
  transaction: Database,
  target: Annotatable,
  annotation: Annotation,
): Promise<void> {
  const { kind, id, path } = target
  if (kind === 'package' || kind === 'workflow') return
  const subject = await subjectById(transaction, kind === 'file' ? 'job' : kind, id)
  if (!subject) throw new Refusal('not_found', `The ${kind} has just been removed.`)
  await writeAnnotation(transaction, target, subject.owner, annotation)
  const writer = new IndexWriter(transaction)
  if (path === undefined) await writer.update(subject, await readAnnotations(transaction, [id]))
  else {
    const file = (await keptFilesOf(transaction, id)).get(path)
    if (file) await writer.updateFile(subject, path, file, annotation)
  }
  await writer.finish()
}
