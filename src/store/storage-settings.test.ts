import { expect, test } from 'bun:test'
import { addressOf } from './postgres/address'
import { readStorageSettings } from './storage-settings'

const KEYS = { AWS_ACCESS_KEY_ID: 'id', AWS_SECRET_ACCESS_KEY: 'hunter2' }

test.each([
  ['postgres://me:hunter2@db:5432/tools?sslmode=require', 'db:5432/tools'],
  ['postgresql://me:hunt@er2@db/tools', 'db/tools'],
  ['postgres://db/tools?user=me@corp&password=hunter2@', 'db/tools'],
  ['postgres:///tools?host=/run/postgresql', '/run/postgresql/tools'],
])('%s is called %s', (url, address) => {
  expect(addressOf(readStorageSettings({ TOOLCRIB_DATABASE_URL: ` ${url}\n` }).databaseUrl)).toBe(address)
})

test.each([
  [{ TOOLCRIB_DATABASE_URL: 'mysql://me:hunter2@db/tools' }, 'must look like postgres://'],
  [{ TOOLCRIB_DATABASE_URL: 'postgres://me:12/hunter2@db/tools' }, '%2F'],
  [{ TOOLCRIB_DATABASE_URL: 'postgres://me:12?hunter2@db/tools' }, '%3F'],
  [{ TOOLCRIB_DATABASE_URL: 'postgres://me:hunter2#@db/tools' }, '%23'],
  [{ TOOLCRIB_BLOBS: 's3://id:hunter2@bucket', ...KEYS }, 'must look like s3://BUCKET/PREFIX'],
  [{ TOOLCRIB_BLOBS: 's3://bucket/../up', ...KEYS }, 'must look like s3://BUCKET/PREFIX'],
  [{ TOOLCRIB_BLOBS: 's3://bucket' }, 'Set AWS_ACCESS_KEY_ID'],
  [{ TOOLCRIB_BLOBS: 'gs://bucket' }, 'the path of a folder, or s3://'],
  [{ TOOLCRIB_SECRET_KEY: 'hunter2' }, 'at least 32 characters'],
])('%j is refused, and not repeated', (variables, advice) => {
  expect(() => readStorageSettings(variables)).toThrow(advice)
  expect(() => readStorageSettings(variables)).not.toThrow('hunter2')
})

test('a bucket is the same with or without a last slash', () => {
  for (const [text, prefix] of Object.entries({
    's3://b': '',
    's3://b/': '',
    's3://b/x/y': 'x/y/',
    's3://b/x/y/': 'x/y/',
  }))
    expect(readStorageSettings({ TOOLCRIB_BLOBS: text, ...KEYS }).fileStore).toMatchObject({
      bucket: 'b',
      prefix,
    })
})
