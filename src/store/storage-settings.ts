import { Refusal } from '../model/refusal'

/** Where things are kept. With none of these, all is in the home. */
export interface StorageSettings {
  /** It may hold a password, so a message names it through `addressOf`. */
  databaseUrl: string | null
}

type Variables = Record<string, string | undefined>

export function readStorageSettings(variables: Variables): StorageSettings {
  if (variables.TOOLCRIB_BLOBS) {
    throw new Refusal(
      'invalid',
      'TOOLCRIB_BLOBS is set, but this version keeps its files in its home. Unset it.',
    )
  }
  return { databaseUrl: readDatabaseUrl(variables.TOOLCRIB_DATABASE_URL?.trim()) }
}

function readDatabaseUrl(text: string | undefined): string | null {
  if (!text) return null
  // With a "/", "?" or "#" in the password, its start would pass for the host and its end for the database.
  if (/^postgres(ql)?:\/\/[^/?#]*(\/[^@#]*)?$/.test(text.replace(/\?[^@]*$/, '')) && URL.canParse(text))
    return text
  throw new Refusal(
    'invalid',
    'TOOLCRIB_DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/DATABASE. In a password, write / ? # @ as %2F %3F %23 %40.',
  )
}
