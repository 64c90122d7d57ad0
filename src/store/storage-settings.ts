import { homedir } from 'node:os'
import { resolve } from 'node:path'
import { Refusal } from '../model/refusal'

export interface Bucket {
  /** `s3://bucket/prefix`, for messages. */
  address: string
  bucket: string
  /** Empty, or ends in "/". */
  prefix: string
  accessKeyId: string
  secretAccessKey: string
  sessionToken?: string
  endpoint?: string
  region?: string
}

/** Where things are kept. With none of these, all is in the home. */
export interface StorageSettings {
  /** It may hold a password, so a message names it through `addressOf`. */
  databaseUrl: string | null
  /** A bucket, or a folder. */
  fileStore: Bucket | string | null
  /** What secrets are encrypted with in PostgreSQL. There are two while the key is being changed. */
  secretKeys: string[]
}

type Variables = Record<string, string | undefined>

const SHORTEST_KEY = 32
export const MAKE_A_KEY = 'Make one with "openssl rand -base64 32"'

export function readStorageSettings(variables: Variables): StorageSettings {
  const given = (name: string): string => variables[name]?.trim() ?? ''
  const databaseUrl = readDatabaseUrl(given('TOOLCRIB_DATABASE_URL'))
  const blobs = given('TOOLCRIB_BLOBS')
  const fileStore = /^s3:/i.test(blobs) ? readBucket(blobs, given) : readFolder(blobs)
  const secretKeys = given('TOOLCRIB_SECRET_KEY').match(/[^\s,]+/g) ?? []
  if (secretKeys.some((key) => key.length < SHORTEST_KEY)) {
    throw invalid(
      `TOOLCRIB_SECRET_KEY needs at least ${SHORTEST_KEY} characters, with no space or comma. ${MAKE_A_KEY}.`,
    )
  }
  return { databaseUrl, fileStore, secretKeys }
}

const invalid = (message: string): Refusal => new Refusal('invalid', message)

function readDatabaseUrl(text: string): string | null {
  if (!text) return null
  const url = /^postgres(ql)?:\/\//.test(text) ? URL.parse(text) : null
  // With a "/", "?" or "#" in the password, its start would pass for the host, and be printed.
  const strayAt = /^[^/]*\/\/[^/?#]*[/?#].*@/.test(text.replace(/[?&](user|password)=[^&]*/g, ''))
  if (url && !strayAt) return text
  throw invalid(
    'TOOLCRIB_DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/DATABASE. In a password, write / ? # @ as %2F %3F %23 %40.',
  )
}

function readFolder(text: string): string | null {
  if (!text) return null
  if (!/^\w+:\/\//.test(text)) return resolve(text.replace(/^~(?=\/|$)/, homedir()))
  throw invalid('TOOLCRIB_BLOBS must be the path of a folder, or s3://BUCKET/PREFIX.')
}

function readBucket(text: string, given: (name: string) => string): Bucket {
  const [, bucket, path = ''] = /^s3:\/\/([\w.-]+)((?:\/+[\w-][\w.-]*)*)\/*$/i.exec(text) ?? []
  if (!bucket)
    throw invalid('TOOLCRIB_BLOBS must look like s3://BUCKET/PREFIX, in letters, digits and . _ - /.')
  const option = (name: string): string | undefined =>
    given(`S3_${name}`) || given(`AWS_${name}`) || undefined
  const [accessKeyId, secretAccessKey] = [option('ACCESS_KEY_ID'), option('SECRET_ACCESS_KEY')]
  if (!accessKeyId || !secretAccessKey) {
    throw invalid(
      'TOOLCRIB_BLOBS names a bucket, but there are no keys for it. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.',
    )
  }
  return {
    address: text,
    bucket,
    prefix: (path.match(/[^/]+/g) ?? []).map((part) => `${part}/`).join(''),
    accessKeyId,
    secretAccessKey,
    sessionToken: option('SESSION_TOKEN'),
    endpoint: option('ENDPOINT') ?? option('ENDPOINT_URL_S3') ?? option('ENDPOINT_URL'),
    region: option('REGION') ?? option('DEFAULT_REGION'),
  }
}
