import { readdirSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { checkDatasetSize, totalSize } from '../../model/data-files'
import { percentDecoded } from '../../model/url-text'
import { dataPath, type Incoming } from '../../sources/data-folder'
import { unpackDataset } from '../../sources/data-zip'
import { EXIT, Failure } from '../failure'
import { checkDigest, digestOf, type Fetching, request, type Selection, save, shownUrl } from './download'
import { fromHuggingFace } from './hugging-face'
import { fromKaggle } from './kaggle'

export interface GatherOptions extends Selection {
  as?: string
  sha256?: string
  unzip?: boolean
}

export interface Gathered {
  files: Incoming[]
  /** Of the one file that was copied or downloaded, before it was unzipped. */
  sha256: string | null
}

const HUBS = [
  { prefix: /^(kaggle:|https:\/\/(www\.)?kaggle\.com\/datasets\/(?=[^/]+\/[^/]+\/?$))/i, fetch: fromKaggle },
  { prefix: /^(hf:|https:\/\/huggingface\.co\/datasets\/(?=[^/]+\/[^/]+\/?$))/i, fetch: fromHuggingFace },
]

/** Brings a source's files to this machine, checked, and gives each its path in the data. */
export async function gather(source: string, options: GatherOptions, fetching: Fetching): Promise<Gathered> {
  const place = options.as === undefined || options.as === '.' ? options.as : dataPath(options.as)
  const under = (files: Incoming[], usual: string): Incoming[] =>
    files.map((file) => ({ ...file, path: dataPath(`${place ?? usual}/${file.path}`) }))

  const hub = HUBS.find(({ prefix }) => prefix.test(source))
  if (hub) {
    refuseOptions(options, ['sha256', 'unzip'], 'one file or a URL; a hub gives its own checksums')
    const id = source.replace(hub.prefix, '').replace(/\/$/, '')
    if (!/^\w[\w.-]*\/\w[\w.-]*$/.test(id))
      throw new Failure(EXIT.wrongCall, 'Name the dataset as kaggle:OWNER/NAME or hf:OWNER/NAME.')
    return { files: under(await hub.fetch(id, options, fetching), basename(id)), sha256: null }
  }
  refuseOptions(options, ['revision', 'file'], 'a dataset of Kaggle or Hugging Face')
  const isUrl = /^[a-z][a-z\d+.-]*:\/\//i.test(source)
  if (!isUrl && statOf(source).isDirectory()) {
    refuseOptions(options, ['sha256', 'unzip'], 'one file, and this is a folder')
    return { files: under(inFolder(source, fetching), basename(resolve(source))), sha256: null }
  }

  const file = isUrl ? await fromUrl(source, options, fetching) : localFile(source, basename(source))
  checkDatasetSize(file.size, 1, fetching.limits)
  if (options.sha256) await checkDigest(file.from, file.path, { algorithm: 'sha256', hex: options.sha256 })
  const sha256 = options.sha256?.toLowerCase() ?? (await digestOf(file.from, 'sha256'))
  if (options.unzip)
    return { files: under(await unpackDataset(file.from, fetching.scratch, fetching.limits), '.'), sha256 }
  const namesFile = place !== undefined && place !== '.' && !options.as?.endsWith('/')
  if (!namesFile && !file.path)
    throw new Failure(EXIT.wrongCall, 'The URL names no file. Give its name with --as.')
  return { files: namesFile ? [{ ...file, path: place }] : under([file], '.'), sha256 }
}

function refuseOptions(options: GatherOptions, names: (keyof GatherOptions)[], suited: string): void {
  const given = names.find((name) => options[name] !== undefined)
  if (given) throw new Failure(EXIT.wrongCall, `--${given} is for ${suited}.`)
}

async function fromUrl(source: string, { sha256 }: GatherOptions, fetching: Fetching): Promise<Incoming> {
  const url = URL.parse(source)
  if (!url)
    throw new Failure(EXIT.wrongCall, 'The URL cannot be read. Write it like https://example.com/loads.csv.')
  const name = percentDecoded(url.pathname).split(/[/\\]/).at(-1) ?? ''
  const response = await request(url, fetching, { isChecked: sha256 !== undefined })
  if (!sha256 && response.headers.get('Content-Type')?.startsWith('text/html') && !/\.html?$/i.test(name)) {
    await response.body?.cancel()
    throw new Failure(
      EXIT.failed,
      `${shownUrl(url)} is a web page, such as a sign-in or a preview. Give the address of the file itself, or its --sha256.`,
    )
  }
  return { ...(await save(response, fetching)), path: name }
}

function statOf(path: string): NonNullable<ReturnType<typeof statSync>> {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (stats) return stats
  throw new Failure(
    EXIT.wrongCall,
    `There is no file or folder "${path}". Give one, a URL, kaggle:OWNER/NAME or hf:OWNER/NAME.`,
  )
}

function localFile(from: string, path: string): Incoming {
  const stats = statOf(from)
  if (stats.isFile()) return { from, path, size: Number(stats.size) }
  throw new Failure(
    EXIT.wrongCall,
    `${from} is no plain file: a link to a folder, or a pipe. Put a copy there.`,
  )
}

/** Hidden files stay behind: `.env` and `.git` are no data. */
function inFolder(root: string, { limits }: Fetching): Incoming[] {
  const files: Incoming[] = []
  function walk(prefix: string): void {
    for (const entry of readdirSync(join(root, prefix), { withFileTypes: true })) {
      if (entry.name.startsWith('.')) continue
      if (entry.isDirectory()) walk(`${prefix}${entry.name}/`)
      else files.push(localFile(join(root, prefix, entry.name), prefix + entry.name))
      checkDatasetSize(0, files.length, limits)
    }
  }
  walk('')
  checkDatasetSize(totalSize(files), files.length, limits)
  return files
}
