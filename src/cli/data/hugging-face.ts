import { z } from 'zod'
import { checkDatasetSize, totalSize } from '../../model/data-files'
import { dataPath, filesAt, type Incoming } from '../../sources/data-folder'
import { EXIT, Failure } from '../failure'
import {
  baseAddress,
  checkDigest,
  type Digest,
  type Fetching,
  request,
  type Selection,
  save,
  tokenIn,
} from './download'

const revisionSchema = z.object({ sha: z.string().regex(/^[\da-f]+$/) })
const entrySchema = z.object({
  type: z.string(),
  path: z.string(),
  size: z.number().default(0),
  oid: z.string(),
  lfs: z.object({ oid: z.string() }).nullish(),
})

type Entry = z.infer<typeof entrySchema>

/** The calls that Hugging Face's own client, huggingface_hub, makes for a dataset. Models are not fetched. */
export async function fromHuggingFace(
  id: string,
  selection: Selection,
  fetching: Fetching,
): Promise<Incoming[]> {
  const base = baseAddress('HF_ENDPOINT', 'https://huggingface.co')
  const token = tokenIn('HF_TOKEN')
  const advice = `Check that ${id} is a dataset, and has that revision. A private or gated one needs HF_TOKEN.`
  function get(address: string): Promise<Response> {
    const url = new URL(address, base)
    const isHub = url.origin === new URL(base).origin
    return request(url, fetching, { authorization: isHub ? token && `Bearer ${token}` : undefined, advice })
  }

  // A branch may move while its files come, so all are taken from one commit.
  const revision = encodeURIComponent(selection.revision ?? 'main')
  const { sha } = await read(await get(`${base}/api/datasets/${id}/revision/${revision}`), revisionSchema)
  const all: Entry[] = []
  let next: string | undefined = `${base}/api/datasets/${id}/tree/${sha}?recursive=true`
  while (next) {
    const page = await get(next)
    const entries = await read(page, z.array(entrySchema))
    all.push(...entries)
    checkDatasetSize(0, all.length, fetching.limits)
    next =
      entries.length > 0 ? /<([^>]+)>\s*;\s*rel="?next/.exec(page.headers.get('Link') ?? '')?.[1] : undefined
  }

  const files = all.filter(({ type, path }) => type === 'file' && path !== '.gitattributes')
  const chosen = selection.file === undefined ? files : choose(files, dataPath(selection.file), id)
  checkDatasetSize(totalSize(chosen), chosen.length, fetching.limits)
  const incoming: Incoming[] = []
  for (const entry of chosen) {
    const path = dataPath(entry.path)
    const escaped = path.split('/').map(encodeURIComponent).join('/')
    const saved = await save(await get(`${base}/datasets/${id}/resolve/${sha}/${escaped}`), fetching)
    await checkDigest(saved.from, path, digestOfEntry(entry))
    incoming.push({ ...saved, path })
  }
  return incoming
}

function choose(files: Entry[], path: string, id: string): Entry[] {
  const chosen = filesAt(files, path)
  if (chosen.length > 0) return chosen
  throw new Failure(EXIT.wrongCall, `${id} has no file or folder "${path}". Its page lists them.`)
}

/** A large file is listed with its SHA-256, and a small one with the id that git gives it. */
function digestOfEntry({ lfs, oid, size }: Entry): Digest {
  if (lfs) return { algorithm: 'sha256', hex: lfs.oid }
  return { algorithm: oid.length === 64 ? 'sha256' : 'sha1', hex: oid, prefix: `blob ${size}\0` }
}

async function read<T>(response: Response, schema: z.ZodType<T>): Promise<T> {
  const parsed = schema.safeParse(await response.json().catch(() => null))
  if (parsed.success) return parsed.data
  throw new Failure(
    EXIT.failed,
    `${new URL(response.url).origin} does not answer as Hugging Face does. Check HF_ENDPOINT.`,
  )
}
