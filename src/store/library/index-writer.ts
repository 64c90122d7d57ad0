import type { Annotation, LineKind } from '../../model/library/annotation'
import { fitsIndex } from '../dialect'
import { fromJson, type KeptFiles } from '../job-record'
import { prepared } from '../prepared'
import type { Database, Tables } from '../schema'
import type { NamedFile } from '../uploads'
import { type AnnotationOf, fileColumn, readAnnotations } from './annotations'
import { lastNumber, PostingChanges } from './postings'
import { SOURCES, type Subject, subjectsByIds } from './subjects'
import { fileTerms, subjectTerms } from './terms'

type Entry = Tables['search_entries']

/** A job's outputs and artifacts, by a path such as `outputs/plot`. */
export async function keptFilesOf(database: Database, jobId: string): Promise<Map<string, NamedFile>> {
  const row = await database
    .selectFrom('jobs')
    .select('kept_files')
    .where('id', '=', jobId)
    .executeTakeFirst()
  const kept = fromJson<KeptFiles>(row?.kept_files ?? null)
  return new Map(
    (['outputs', 'artifacts'] as const).flatMap((role) =>
      Object.entries(kept?.[role] ?? {}).map(([key, file]) => [`${role}/${key}`, file] as const),
    ),
  )
}

/** One transaction's changes to the index. They are whole only after `finish`, and need `changeHistory`. */
export class IndexWriter {
  /** Entries so far. */
  written = 0
  private last: number | undefined
  private readonly postings = new PostingChanges()
  private readonly used = new Map<string, Tables['recent_tools']>()
  private readonly insertEntry

  constructor(private readonly transaction: Database) {
    this.insertEntry = prepared(
      transaction,
      ({ number, job_id, run_id, sweep_id, file, open_status, terms }: Entry) =>
        transaction
          .insertInto('search_entries')
          .values({ number, job_id, run_id, sweep_id, file, open_status, terms }),
    )
  }

  /** For one that has no entry yet. */
  async add(subject: Subject, annotationOf: AnnotationOf): Promise<void> {
    await this.insert(subject, '', subjectTerms(subject, annotationOf(subject.id)))
    await this.addFiles(subject, annotationOf)
    const { owner, tool_id, parent_id, created_at } = subject
    if (parent_id !== null || tool_id === null) return
    const function_name = subject.function_name ?? ''
    this.used.set(`${owner} ${tool_id} ${function_name}`, {
      owner,
      tool_id,
      function_name,
      used_at: created_at,
    })
  }

  /** For one whose status or annotation has changed. */
  async update(subject: Subject, annotationOf: AnnotationOf): Promise<void> {
    const before = await this.rewrite(subject, '', subjectTerms(subject, annotationOf(subject.id)))
    // A job gets its files as it ends.
    if (before?.open_status) await this.addFiles(subject, annotationOf)
  }

  async updateFile(
    job: Subject,
    path: string,
    { filename }: NamedFile,
    annotation: Annotation,
  ): Promise<void> {
    await this.rewrite(job, fileColumn(path), fileTerms(job, path, filename, annotation))
  }

  async remove(entries: Pick<Entry, 'number' | 'terms'>[]): Promise<void> {
    if (entries.length === 0) return
    for (const { number, terms } of entries) this.postings.set(number, terms.split(' '), false)
    const numbers = entries.map(({ number }) => number)
    await this.transaction.deleteFrom('search_entries').where('number', 'in', numbers).execute()
  }

  async finish(): Promise<void> {
    await this.postings.write(this.transaction)
    for (const use of this.used.values()) {
      await this.transaction
        .insertInto('recent_tools')
        .values(use)
        .onConflict((conflict) =>
          conflict
            .columns(['owner', 'tool_id', 'function_name'])
            .doUpdateSet({ used_at: use.used_at })
            .where('recent_tools.used_at', '<', use.used_at),
        )
        .execute()
    }
  }

  private async addFiles(job: Subject, annotationOf: AnnotationOf): Promise<void> {
    if (!job.has_files || openStatus(job) !== null) return
    for (const [path, { filename }] of await keptFilesOf(this.transaction, job.id)) {
      if (!fitsIndex(this.transaction, fileColumn(path))) continue
      await this.insert(job, fileColumn(path), fileTerms(job, path, filename, annotationOf(job.id, path)))
    }
  }

  private async insert(subject: Subject, file: string, terms: string[]): Promise<void> {
    const number = (this.last ?? (await lastNumber(this.transaction))) + 1
    this.last = number
    const entry: Entry = {
      number,
      job_id: null,
      run_id: null,
      sweep_id: null,
      file,
      open_status: openStatus(subject),
      terms: terms.join(' '),
    }
    entry[SOURCES[subject.kind].column] = subject.id
    await this.insertEntry(entry)
    this.postings.set(number, terms, true)
    this.written++
  }

  /** Gives the entry as it was. With none, it does nothing: the next catch-up makes it. */
  private async rewrite(subject: Subject, file: string, terms: string[]): Promise<Entry | undefined> {
    const before = await this.transaction
      .selectFrom('search_entries')
      .selectAll()
      .where(SOURCES[subject.kind].column, '=', subject.id)
      .where('file', '=', file)
      .executeTakeFirst()
    if (!before) return undefined
    const [old, current] = [new Set(before.terms.split(' ')), new Set(terms)]
    this.postings.set(before.number, [...old.difference(current)], false)
    this.postings.set(before.number, [...current.difference(old)], true)
    await this.transaction
      .updateTable('search_entries')
      .set({ terms: terms.join(' '), open_status: openStatus(subject) })
      .where('number', '=', before.number)
      .execute()
    this.written++
    return before
  }
}

/** For rows that have changed in more than their status. It needs `changeHistory`. */
export async function indexAgain(transaction: Database, kind: LineKind, ids: string[]): Promise<void> {
  const writer = new IndexWriter(transaction)
  const annotationOf = await readAnnotations(transaction, ids)
  for (const subject of await subjectsByIds(transaction, kind, ids)) {
    await writer.update(subject, annotationOf)
    for (const [path, file] of subject.has_files ? await keptFilesOf(transaction, subject.id) : [])
      await writer.updateFile(subject, path, file, annotationOf(subject.id, path))
  }
  await writer.finish()
}

/** A sweep can be resumed, so its status is never final. */
function openStatus({ kind, status }: Subject): string | null {
  return kind === 'sweep' || status === 'pending' || status === 'running' ? status : null
}
