import { afterAll, afterEach, describe, expect, test } from 'bun:test'
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { temporaryFolder } from '../../../tests/support/folders'
import { DEFAULT_LIMITS } from '../../model/limits'
import { zipOf } from '../../sources/data.test-support'
import { gather } from './gather'

// Of "abc": the example of FIPS 180, and what "git hash-object" prints.
const SHA256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'
const BLOB_ID = 'f2ba8f84ab5c1bce84a7b441cb1959cfc7093b7f'
const ZIP = await zipOf({ 'a.csv': 'abc', 'more/b.csv': 'b' })
const md5 = (bytes) => createHash('md5').update(bytes).digest('base64')

const seen = []
function serve(answer) {
  const server = Bun.serve({
    hostname: '127.0.0.1',
    port: 0,
    async fetch(request) {
      const url = new URL(request.url)
      const body = await request.text()
      seen.push([request.method, url.pathname + url.search, request.headers.get('authorization'), body])
      return (await answer(url, body)) ?? new Response('', { status: 404 })
    },
  })
  afterAll(() => server.stop(true))
  return server.url.origin
}

/** Another origin, as the stores behind both hubs are. */
const files = serve(async ({ pathname }) => {
  if (pathname === '/a%20b.csv') return new Response('abc')
  if (pathname === '/all.zip')
    return new Response(ZIP, { headers: { 'x-goog-hash': `crc32c=AAAAAA==,md5=${md5(ZIP)}` } })
  if (pathname === '/spoilt.zip') return new Response(ZIP, { headers: { 'x-goog-hash': `md5=${md5('')}` } })
  if (pathname === '/big.csv.zip') return new Response(await zipOf({ 'big.csv': 'abc' }))
  if (pathname === '/page') return new Response('<p>Sign in', { headers: { 'Content-Type': 'text/html' } })
  if (pathname === '/loop') return Response.redirect('/loop')
  if (pathname === '/endless')
    return new Response(
      new ReadableStream({
        pull: async (to) => to.enqueue(await Bun.sleep(1).then(() => new Uint8Array(4096))),
      }),
    )
})

const hub = serve(({ pathname, search, origin }, body) => {
  if (pathname === '/v1/datasets.DatasetApiService/DownloadDataset') {
    const { datasetSlug, fileName } = JSON.parse(body)
    if (datasetSlug === 'closed') return Response.json({ code: 403, message: 'Accept the terms.' })
    return Response.redirect(`${files}/${fileName ? 'big.csv' : datasetSlug}.zip`)
  }
  const [, name, rest] = /datasets\/lab\/(\w+)\/(.*)/.exec(pathname) ?? []
  if (name === 'unknown') return
  if (rest?.startsWith('revision/')) return Response.json({ sha: 'c0ffee' })
  if (rest === 'tree/c0ffee' && !search.includes('cursor')) {
    const page = [
      { type: 'file', path: '.gitattributes', size: 1, oid: '0' },
      { type: 'file', path: 'README.md', size: 3, oid: BLOB_ID },
      { type: 'directory', path: 'train', oid: '0' },
    ]
    return Response.json(page, { headers: { Link: `<${origin}${pathname}?cursor=2>; rel="next"` } })
  }
  const lfs = { oid: name === 'spoilt' ? '0'.repeat(64) : SHA256 }
  if (rest === 'tree/c0ffee')
    return Response.json([{ type: 'file', path: 'train/a #1.csv', size: 3, oid: '0', lfs }])
  if (rest === 'resolve/c0ffee/README.md') return new Response('abc')
  if (rest === 'resolve/c0ffee/train/a%20%231.csv') return Response.redirect(`${files}/a%20b.csv`)
})

const VARIABLES = [
  'KAGGLE_API_TOKEN',
  'KAGGLE_USERNAME',
  'KAGGLE_KEY',
  'HF_TOKEN',
  'HF_ENDPOINT',
  'TOOLCRIB_KAGGLE_URL',
]
afterEach(() => {
  for (const name of VARIABLES) delete process.env[name]
})

async function fetched(source, options = {}, { env = {}, limits = {} } = {}) {
  for (const name of VARIABLES) delete process.env[name]
  Object.assign(process.env, { HF_ENDPOINT: hub, TOOLCRIB_KAGGLE_URL: hub }, env)
  seen.length = 0
  const { signal } = new AbortController()
  const fetching = { scratch: temporaryFolder(), limits: { ...DEFAULT_LIMITS, ...limits }, signal, bytes: 0 }
  const gathered = await gather(source, options, fetching)
  return Object.fromEntries(gathered.files.map(({ path, from }) => [path, readFileSync(from, 'utf8')]))
}

describe('a file or a URL', () => {
  test('gets its own name, or the place that is given', async () => {
    const url = `${files}/a%20b.csv`
    expect(await fetched(url, { sha256: SHA256.toUpperCase() })).toEqual({ 'a b.csv': 'abc' })
    expect(await fetched(url, { as: 'x/y.csv' })).toEqual({ 'x/y.csv': 'abc' })
    expect(await fetched(url, { as: 'x/' })).toEqual({ 'x/a b.csv': 'abc' })
    expect(await fetched(`${files}/all.zip`, { unzip: true })).toEqual({ 'a.csv': 'abc', 'more/b.csv': 'b' })
    const folder = temporaryFolder({ 'loads/a.csv': 'a', 'loads/.env': 'K=1' })
    expect(await fetched(join(folder, 'loads'))).toEqual({ 'loads/a.csv': 'a' })
  })

  test.each([
    ['/all.zip', { sha256: SHA256 }, 'is not the file that was expected'],
    ['/a%20b.csv', { unzip: true }, 'is not a zip'],
    ['/a%20b.csv', { as: '../a.csv' }, 'leads out'],
    ['/a%20b.csv', { revision: '2' }, '--revision is for'],
    ['/page', {}, 'is a web page'],
    ['/loop', {}, 'redirects more than 10 times'],
    ['/gone?key=hidden', {}, '/gone answered 404'],
    ['/endless', {}, 'TOOLCRIB_MAX_DATASET_MB'],
  ])('%s with %j is refused', async (path, options, message) => {
    await expect(fetched(files + path, options, { limits: { datasetBytes: 10_000 } })).rejects.toThrow(
      message,
    )
  })

  test('only http and https are fetched', async () => {
    await expect(fetched(`${files.replace('http', 'ftp')}/a%20b.csv`)).rejects.toThrow('Use https')
    expect(seen).toEqual([])
  })
})

describe('Kaggle', () => {
  test('is asked as its own client asks, and its store gets no token', async () => {
    const env = { KAGGLE_API_TOKEN: 'k1' }
    expect(await fetched('kaggle:lab/all', { revision: '3' }, { env })).toEqual({
      'all/a.csv': 'abc',
      'all/more/b.csv': 'b',
    })
    const body = '{"ownerSlug":"lab","datasetSlug":"all","datasetVersionNumber":3}'
    expect(seen).toEqual([
      ['POST', '/v1/datasets.DatasetApiService/DownloadDataset', 'Bearer k1', body],
      ['GET', '/all.zip', null, ''],
    ])
  })

  test('one file comes out of the zip that it is sent in', async () => {
    const env = { KAGGLE_USERNAME: 'me', KAGGLE_KEY: 'k' }
    expect(await fetched('kaggle:lab/all', { file: 'big.csv', as: '.' }, { env })).toEqual({
      'big.csv': 'abc',
    })
    expect(seen[0][2]).toBe('Basic bWU6aw==')
  })

  test('an error or damage is named', async () => {
    await expect(fetched('kaggle:lab/closed')).rejects.toThrow('Accept the terms.')
    await expect(fetched('kaggle:lab/spoilt')).rejects.toThrow('its md5 is')
    await expect(fetched('kaggle:lab/../x')).rejects.toThrow('kaggle:OWNER/NAME')
  })
})

describe('Hugging Face', () => {
  test('gives every page of one commit, and its store gets no token', async () => {
    const all = await fetched('hf:lab/beams', { revision: 'refs/pr/1' }, { env: { HF_TOKEN: 'h1' } })
    expect(all).toEqual({ 'beams/README.md': 'abc', 'beams/train/a #1.csv': 'abc' })
    expect(seen[0]).toEqual(['GET', '/api/datasets/lab/beams/revision/refs%2Fpr%2F1', 'Bearer h1', ''])
    expect(seen.at(-1)).toEqual(['GET', '/a%20b.csv', null, ''])
    expect(await fetched('hf:lab/beams', { file: 'train' })).toEqual({ 'beams/train/a #1.csv': 'abc' })
  })

  test('refuses damage, and too much before any of it comes', async () => {
    await expect(fetched('hf:lab/spoilt')).rejects.toThrow('is not the file that was expected')
    await expect(fetched('hf:lab/unknown')).rejects.toThrow('needs HF_TOKEN')
    await expect(fetched('hf:lab/beams', {}, { limits: { datasetBytes: 5 } })).rejects.toThrow(
      'TOOLCRIB_MAX_DATASET_MB',
    )
    expect(seen.filter(([, path]) => path.includes('/resolve/'))).toEqual([])
  })
})
