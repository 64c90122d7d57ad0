import { basename } from 'node:path'
import { dataPath, type Incoming } from '../../sources/data-folder'
import { unpackDataset } from '../../sources/data-zip'
import { EXIT, Failure } from '../failure'
import { baseAddress, checkDigest, type Fetching, request, type Selection, save, tokenIn } from './download'

function authorization(): string | undefined {
  const token = tokenIn('KAGGLE_API_TOKEN')
  if (token) return `Bearer ${token}`
  const [user, key] = [tokenIn('KAGGLE_USERNAME'), tokenIn('KAGGLE_KEY')]
  return user && key && `Basic ${btoa(`${user}:${key}`)}`
}

/** The call that Kaggle's own client, kagglehub, makes. The whole dataset comes as one zip. */
export async function fromKaggle(
  id: string,
  { revision, file }: Selection,
  fetching: Fetching,
): Promise<Incoming[]> {
  if (revision !== undefined && !/^[1-9]\d{0,8}$/.test(revision))
    throw new Failure(EXIT.wrongCall, 'For Kaggle, --revision is the number of a version, such as 3.')
  const [ownerSlug, datasetSlug] = id.split('/')
  const base = baseAddress('TOOLCRIB_KAGGLE_URL', 'https://api.kaggle.com')
  const response = await request(new URL(`${base}/v1/datasets.DatasetApiService/DownloadDataset`), fetching, {
    json: { ownerSlug, datasetSlug, fileName: file, datasetVersionNumber: revision && Number(revision) },
    authorization: authorization(),
    advice: `Check the name ${id}. A private dataset needs KAGGLE_API_TOKEN, or KAGGLE_USERNAME and KAGGLE_KEY.`,
  })
  const { from, size } = await save(response, fetching)
  // Kaggle can report an error with the status 200.
  const isJson = size < 10_000 && response.headers.get('Content-Type')?.includes('application/json')
  const fault =
    isJson &&
    (await Bun.file(from)
      .json()
      .catch(() => null))
  if (fault?.code >= 400) throw new Failure(EXIT.failed, `Kaggle refused ${id}: ${fault.message}`)
  const md5 = /\bmd5=([\w+/=]+)/.exec(response.headers.get('x-goog-hash') ?? '')?.[1]
  if (md5) await checkDigest(from, id, { algorithm: 'md5', hex: Buffer.from(md5, 'base64').toString('hex') })
  if (file === undefined) return unpackDataset(from, fetching.scratch, fetching.limits)

  // A large file comes in a zip, which the address that it was sent to names after it.
  const path = dataPath(file)
  const served = decodeURIComponent(new URL(response.url).pathname)
  const isWrapped = basename(served) === `${basename(path)}.zip`
  const [only, ...others] = isWrapped
    ? await unpackDataset(from, fetching.scratch, fetching.limits)
    : [{ from, size }]
  if (only && others.length === 0) return [{ ...only, path }]
  throw new Failure(EXIT.failed, `Kaggle sent a zip that does not hold ${path} alone. Leave out --file.`)
}
