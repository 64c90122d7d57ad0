import type { StoredBlob } from './blobs'
import { type Database, newId, now } from './schema'

export interface NamedFile extends StoredBlob {
  filename: string
}

export interface UploadedFile extends NamedFile {
  uploadId: string
}

export class UploadStore {
  constructor(private readonly database: Database) {}

  async add(owner: string, { filename, sha256, size }: NamedFile): Promise<UploadedFile> {
    const id = newId()
    await this.database
      .insertInto('uploads')
      .values({ id, owner, sha256, size, filename: JSON.stringify(filename), created_at: now() })
      .execute()
    return { uploadId: id, filename, sha256, size }
  }

  async get(owner: string, id: string): Promise<UploadedFile | undefined> {
    const query = this.database
      .selectFrom('uploads')
      .selectAll()
      .where('id', '=', id)
      .where('owner', '=', owner)
    const row = await query.executeTakeFirst()
    return row && { uploadId: id, filename: JSON.parse(row.filename), sha256: row.sha256, size: row.size }
  }
}
