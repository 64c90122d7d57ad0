import { sql } from 'kysely'
import { fitsIndex } from '../dialect'
import { prepared } from '../prepared'
import type { Database, Tables } from '../schema'
import { BLOCK, changeMembers, EntrySet } from './members'

/** The terms from one to another, both included. */
export type TermRange = readonly [first: string, last: string]

export const exactly = (term: string): TermRange => [term, term]
export const startingWith = (start: string): TermRange => [start, `${start}\u{10ffff}`]

/** The entries that have a term in each of the ranges. */
export async function entriesWithAll(database: Database, ranges: TermRange[]): Promise<EntrySet> {
  const blocks = Math.floor((await lastNumber(database)) / BLOCK) + 1
  // Named one by one, as only then does the database seek the term in each.
  const everyBlock = sql.raw<number>(`(${Array.from({ length: blocks }, (_, block) => block)})`)
  let all: EntrySet | undefined
  for (const [first, last] of ranges) {
    const rows = await database
      .selectFrom('search_terms')
      .select(['block', 'members'])
      .where('block', 'in', everyBlock)
      .where('term', '>=', first)
      .where('term', '<=', last)
      .execute()
    const found = new EntrySet(blocks)
    if (rows.length === 0) return found
    for (const { block, members } of rows) found.addMembers(block, members)
    if (all) found.keepOnly(all)
    all = found
  }
  return all ?? new EntrySet(0)
}

export async function lastNumber(database: Database): Promise<number> {
  const query = database.selectFrom('search_entries').select(({ fn }) => fn.max('number').as('last'))
  return (await query.executeTakeFirstOrThrow()).last ?? 0
}

type Posting = Tables['search_terms']

/** Gathers changes, so that a term which a whole batch shares is written once. */
export class PostingChanges {
  /** By block, term and offset: whether the entry has the term now. */
  private readonly changes = new Map<number, Map<string, Map<number, boolean>>>()

  set(number: number, terms: string[], isMember: boolean): void {
    const block = this.changes.getOrInsertComputed(Math.floor(number / BLOCK), () => new Map())
    for (const term of terms) block.getOrInsertComputed(term, () => new Map()).set(number % BLOCK, isMember)
  }

  async write(transaction: Database): Promise<void> {
    const read = prepared(transaction, (p: Omit<Posting, 'members'>) =>
      transaction
        .selectFrom('search_terms')
        .select('members')
        .where('block', '=', p.block)
        .where('term', '=', p.term),
    )
    const remove = prepared(transaction, (p: Omit<Posting, 'members'>) =>
      transaction.deleteFrom('search_terms').where('block', '=', p.block).where('term', '=', p.term),
    )
    const put = prepared(transaction, ({ block, term, members }: Posting) =>
      transaction
        .insertInto('search_terms')
        .values({ block, term, members })
        .onConflict((conflict) => conflict.columns(['block', 'term']).doUpdateSet({ members })),
    )
    for (const [block, terms] of this.changes) {
      for (const [term, changed] of terms) {
        if (!fitsIndex(transaction, term)) continue
        const members = changeMembers((await read({ block, term })).rows[0]?.members ?? '', changed)
        await (members === '' ? remove({ block, term }) : put({ block, term, members }))
      }
    }
  }
}
