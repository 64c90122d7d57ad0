import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'bun:test'
import { readdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { startS3, type TestS3 } from '../../../tests/support/s3'
import { readStorageSettings } from '../storage-settings'
import { openStore, type Store } from '../store'

// The SHA-256 of "abc", from FIPS 180-2, and of nothing.
const ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'
const EMPTY = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'

let s3: TestS3
beforeAll(async () => {
  s3 = await startS3()
})
afterAll(() => s3.close())

const open = (home: string, variables: Record<string, string>) =>
  openStore({ home, ...readStorageSettings(variables), concurrency: 1, role: 'command' })

describe.each([
  ['the home', async () => ({})],
  ['a shared folder', async () => ({ TOOLCRIB_BLOBS: temporaryFolder() })],
  ['S3', () => s3.freshBucket()],
])('in %s', (_, variablesOf) => {
  let store: Store
  let other: Store
  beforeEach(async () => {
    const [home, variables] = [temporaryFolder(), await variablesOf()]
    store = await open(home, variables)
    other = await open(home, variables)
  })
  afterEach(() => Promise.all([store.close(), other.close()]))

  async function unheld(text: string) {
    using hold = store.blobs.hold()
    return (await store.blobs.put([Buffer.from(text)], hold)).sha256
  }
  const collect = async (by = store) =>
    (await by.blobs.collect(async (among) => among)).map(({ sha256 }) => sha256)

  test('a blob is named by its content, and a broken stream leaves nothing', async () => {
    expect(await store.blobs.put([Buffer.from('a'), Buffer.from('bc')])).toEqual({ sha256: ABC, size: 3 })
    expect(await store.blobs.put([])).toEqual({ sha256: EMPTY, size: 0 })
    async function* broken() {
      yield Buffer.from('half')
      throw new Error('cut off')
    }
    await expect(store.blobs.put(broken())).rejects.toThrow('cut off')
    expect(readdirSync(store.presence.scratch).filter((name) => name.startsWith('blob-'))).toEqual([])
    expect(await other.blobs.list()).toEqual([
      { sha256: ABC, size: 3 },
      { sha256: EMPTY, size: 0 },
    ])
    expect(await (await other.blobs.open(ABC)).slice(1).text()).toBe('bc')
    expect(await new Response(await other.blobs.read(EMPTY)).text()).toBe('')
    expect([await other.images.has(ABC), await other.images.list()]).toEqual([false, []])
    await other.blobs.remove(ABC)
    expect(await store.blobs.has(ABC)).toBe(false)
  })

  test('a blob of several parts comes back the same in every way', async () => {
    const bytes = new Uint8Array(Uint32Array.from({ length: 2 ** 21 + 7 }, (_, index) => index).buffer)
    const { sha256, size } = await store.blobs.put([bytes])
    const copy = join(temporaryFolder(), 'copy')
    await other.blobs.copyTo(sha256, copy)
    for (const content of [Bun.file(copy), await other.blobs.open(sha256), await other.blobs.read(sha256)])
      expect(Buffer.compare(await new Response(content).bytes(), bytes)).toBe(0)
    expect((await other.blobs.open(sha256)).size).toBe(size)
  })

  test("another process's hold keeps a blob until it ends, and one with no hold stays", async () => {
    const hold = other.blobs.hold()
    const { sha256 } = await other.blobs.put([Buffer.from('on its way')], hold)
    await other.blobs.put([Buffer.from('leased')])
    expect(await collect()).toEqual([])
    hold[Symbol.dispose]()
    expect(await collect(other)).toEqual([sha256])
  })

  test.each(['put', 'has'])('a blob that is claimed by %s just as it is collected survives', async (how) => {
    const [again, gone] = [await unheld('again'), await unheld('gone')]
    const removed = await store.blobs.collect(async (among) => {
      // After the holds and the records were read, and released before the removal.
      using hold = other.blobs.hold()
      if (how === 'put') await other.blobs.put([Buffer.from('again')], hold)
      else expect(await other.blobs.has(again, hold)).toBe(true)
      return among
    })
    expect(removed.map(({ sha256 }) => sha256)).toEqual([gone])
    expect(await (await store.blobs.open(again)).text()).toBe('again')
  })

  test('a blob that is put while it is being collected is there afterwards', async () => {
    for (let round = 0; round < 8; round++) {
      const sha256 = await unheld(`round ${round}`)
      using hold = other.blobs.hold()
      const putting = Bun.sleep(round).then(() => other.blobs.put([Buffer.from(`round ${round}`)], hold))
      await Promise.all([collect(), putting])
      expect(await store.blobs.has(sha256)).toBe(true)
    }
  })
})

test('a process with another file store than its database has is refused', async () => {
  const [home, bucket] = [temporaryFolder(), await s3.freshBucket()]
  await expect(open(home, { ...bucket, TOOLCRIB_BLOBS: 's3://no-such-bucket' })).rejects.toThrow(
    'NoSuchBucket',
  )
  await (await open(home, bucket)).close()
  for (const wrong of [{}, { TOOLCRIB_BLOBS: temporaryFolder() }, await s3.freshBucket()])
    await expect(open(home, wrong)).rejects.toThrow(
      `This database keeps its files in ${bucket.TOOLCRIB_BLOBS}, but`,
    )
  const laptop = temporaryFolder({ [`blobs/ba/${ABC}`]: 'abc' })
  await expect(open(laptop, bucket)).rejects.toThrow('has its files in blobs/')
})

test('two databases on one folder keep apart, and damage or a lost mount is named', async () => {
  const folder = temporaryFolder()
  const store = await open(temporaryFolder(), { TOOLCRIB_BLOBS: folder })
  const [own] = readdirSync(folder)
  await store.blobs.put([Buffer.from('abc')])
  const stranger = await open(temporaryFolder(), { TOOLCRIB_BLOBS: folder })
  expect(await stranger.blobs.list()).toEqual([])

  writeFileSync(join(folder, own, 'blobs/ba', ABC), 'abd')
  await expect(store.blobs.copyTo(ABC, join(temporaryFolder(), 'a'))).rejects.toThrow(
    `is damaged in ${folder}`,
  )
  await expect(store.blobs.open(EMPTY)).rejects.toThrow(`is missing from ${folder}`)
  renameSync(folder, `${folder}-away`)
  await expect(store.blobs.put([Buffer.from('new')])).rejects.toThrow(`Mount ${folder} again`)
  await Promise.all([store.close(), stranger.close()])
})
