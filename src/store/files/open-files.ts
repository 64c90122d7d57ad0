import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf, Refusal } from '../../model/refusal'
import { type AgreedFileStore, agree, agreed } from '../agreements'
import type { BlobStore } from '../blobs'
import { exclusively, isPostgres } from '../dialect'
import { FolderBlobs } from '../folder-blobs'
import { namesIn } from '../keeping/blob-holds'
import { type Database, newId } from '../schema'
import type { Bucket } from '../storage-settings'
import { BlobClaims } from './claims'
import { FolderShelf } from './folder-shelf'
import { S3Shelf } from './s3-shelf'
import { SharedBlobs } from './shared-blobs'
import type { Shelf } from './shelf'

export interface Files {
  blobs: BlobStore
  images: BlobStore
  /** Resolves once it has nothing more to tell the database. */
  settled(): Promise<void>
}

const MARK = 'toolcrib.txt'

/** Opens the file store that belongs to a database, and refuses any other. */
export async function openFiles(
  database: Database,
  { home, fileStore }: { home: string; fileStore?: Bucket | string | null },
  scratch: string,
): Promise<Files> {
  if (!isPostgres(database)) {
    if (!fileStore) return filesOfHome(database, home, scratch)
    if (namesIn(join(home, 'blobs')).some((name) => name.length === 2)) {
      const message = `TOOLCRIB_BLOBS is set, but ${home} has its files in blobs/. Unset it, or move the home with "toolcrib database move".`
      throw new Refusal('conflict', message)
    }
  }
  const shelf = await exclusively(database, 'file store', (transaction) =>
    agreedShelf(transaction, fileStore ?? join(home, 'blobs'), scratch),
  )
  const claims = new BlobClaims(database)
  return {
    blobs: new SharedBlobs(shelf, 'blobs', claims, scratch),
    images: new SharedBlobs(shelf, 'images', claims, scratch),
    settled: () => claims.settled(),
  }
}

async function filesOfHome(database: Database, home: string, scratch: string): Promise<Files> {
  const known = await agreed(database, 'files')
  if (known) throw elsewhere(known, 'TOOLCRIB_BLOBS is not set')
  const folder = (name: string): BlobStore => new FolderBlobs(join(home, name), scratch)
  return { blobs: folder('blobs'), images: folder('images'), settled: async () => {} }
}

const elsewhere = ({ address }: AgreedFileStore, but: string): Refusal =>
  new Refusal(
    'conflict',
    `This database keeps its files in ${address}, but ${but}. Give every process the same TOOLCRIB_BLOBS: a bucket, or a folder that they share.`,
  )

/** It is known by a mark that lies in it, as two machines may have the same path and yet two folders. */
async function agreedShelf(transaction: Database, store: Bucket | string, scratch: string): Promise<Shelf> {
  const isFolder = typeof store === 'string'
  const known = await agreed(transaction, 'files')
  const id = known?.id ?? newId()
  const shelf = isFolder ? new FolderShelf(store, join(store, id)) : new S3Shelf(store, id)
  const { address } = shelf
  if (known) {
    if (isFolder ? existsSync(join(store, id, MARK)) : (await shelf.sizeOf(MARK)) !== null) return shelf
    throw elsewhere(known, `this process finds no ${id}/${MARK} in ${address}`)
  }
  try {
    if (isFolder) mkdirSync(join(store, id), { recursive: true })
    writeFileSync(join(scratch, MARK), 'This folder holds the files of one Toolcrib database.\n')
    await shelf.write(MARK, join(scratch, MARK))
  } catch (cause) {
    if (cause instanceof Refusal) throw cause
    const message = `${address} cannot be written to: ${messageOf(cause)}. Mend it, or correct TOOLCRIB_BLOBS.`
    throw new Refusal('invalid', message, { cause })
  }
  await agree(transaction, 'files', { id, address })
  return shelf
}
