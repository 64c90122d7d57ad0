import { Refusal } from '../model/refusal'
import { MAKE_A_KEY } from './storage-settings'

const CIPHER = 'aes-256-gcm'
const NONCE_BYTES = 12
const TAG_BYTES = 16

// Not imported, as loading it would slow every command of a laptop, which has no use for it.
const nodeCrypto = () => process.getBuiltinModule('node:crypto')

const derive = (key: string, purpose: string, bytes: number): Buffer =>
  Buffer.from(nodeCrypto().hkdfSync('sha256', key, '', `toolcrib ${purpose}`, bytes))

/** The keys of TOOLCRIB_SECRET_KEY. The database knows each only by an id, which tells nothing of it. */
export class SecretKeys {
  private readonly byId: Map<string, Buffer>

  constructor(keys: string[]) {
    this.byId = new Map(keys.map((key) => [derive(key, 'key id', 8).toHex(), derive(key, 'secrets', 32)]))
  }

  /** That of the key which is named first. */
  firstId(): string {
    const [id] = this.byId.keys()
    if (id) return id
    throw new Refusal(
      'invalid',
      `Secrets are kept encrypted in PostgreSQL, and TOOLCRIB_SECRET_KEY is not set. ${MAKE_A_KEY}, and give it to every process.`,
    )
  }

  /** The name is sealed in too, so that a text which was moved to another row does not open. */
  seal(keyId: string, name: string, text: string): string {
    const nonce = nodeCrypto().randomBytes(NONCE_BYTES)
    const cipher = nodeCrypto().createCipheriv(CIPHER, this.keyOf(keyId), nonce).setAAD(Buffer.from(name))
    return Buffer.concat([nonce, cipher.update(text), cipher.final(), cipher.getAuthTag()]).toBase64()
  }

  open(keyId: string, name: string, sealed: string): string {
    const key = this.keyOf(keyId)
    try {
      const bytes = Buffer.from(sealed, 'base64')
      const decipher = nodeCrypto().createDecipheriv(CIPHER, key, bytes.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      })
      decipher.setAAD(Buffer.from(name)).setAuthTag(bytes.subarray(-TAG_BYTES))
      return Buffer.concat([
        decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)),
        decipher.final(),
      ]).toString()
    } catch (cause) {
      const message = `The row "${name}" of the table package_texts has been altered, and cannot be decrypted. Restore it from a backup, or delete it and set its secrets again.`
      throw new Refusal('conflict', message, { cause })
    }
  }

  keyOf(id: string): Buffer {
    const key = this.byId.get(id)
    if (key) return key
    const fault = this.byId.size === 0 ? 'is not set' : 'is another key'
    throw new Refusal(
      'conflict',
      `This database's secrets are encrypted with the key whose id is ${id}, but TOOLCRIB_SECRET_KEY ${fault} here. Give every process the same key.`,
    )
  }
}
