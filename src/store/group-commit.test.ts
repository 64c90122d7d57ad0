import { Database as Sqlite } from 'bun:sqlite'
import { expect, test } from 'bun:test'
import { join } from 'node:path'
import { temporaryFolder } from '../../tests/support/folders'
import { migrate } from './migrate'
import { preparedWrite } from './prepared'
import { openSqlite } from './sqlite'

async function open() {
  const path = join(temporaryFolder(), 'test.db')
  const database = openSqlite(path)
  await migrate(database)
  const mark = preparedWrite(database, ({ name }: { name: string }) =>
    database.insertInto('marks').values({ name }),
  )
  function committed() {
    using other = new Sqlite(path, { readonly: true })
    return other.query('select name from marks order by name').values().flat()
  }
  return { database, mark, committed }
}

test('a write is answered only once it is committed, and a bad one fails alone', async () => {
  const { database, mark, committed } = await open()
  const seen = await Promise.allSettled(['a', 'a', 'b'].map((name) => mark({ name }).then(committed)))
  expect(seen).toMatchObject([{ value: ['a', 'b'] }, { status: 'rejected' }, { value: ['a', 'b'] }])
  await database.destroy()
})

test("a write is not undone with someone else's transaction", async () => {
  const { database, mark, committed } = await open()
  let marked: Promise<boolean> | undefined
  const undone = database.transaction().execute(async (transaction) => {
    await transaction.insertInto('marks').values({ name: 'undone' }).execute()
    marked = mark({ name: 'kept' })
    await new Promise(setImmediate).then(() => new Promise(setImmediate))
    throw new Error('given up')
  })
  await expect(undone).rejects.toThrow('given up')
  expect([await marked, committed()]).toEqual([true, ['kept']])
  await database.destroy()
})
