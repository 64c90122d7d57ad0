export const FILE_KINDS = [
  'image',
  'table',
  'document',
  'text',
  'audio',
  'video',
  'model',
  'archive',
  'other',
] as const

export type FileKind = (typeof FILE_KINDS)[number]

const EXTENSIONS: Record<FileKind, string> = {
  image: 'png jpg jpeg gif webp avif bmp tif tiff svg',
  table: 'csv tsv xls xlsx ods parquet',
  document: 'pdf htm html md doc docx odt tex',
  text: 'txt log json xml yml yaml toml',
  audio: 'wav mp3 ogg flac m4a',
  video: 'mp4 webm mov avi mkv',
  model: 'stl step stp iges igs obj glb gltf ply dxf vtk vtu msh inp',
  archive: 'zip tar gz tgz bz2 xz 7z',
  other: '',
}

const KIND_OF = new Map(
  FILE_KINDS.flatMap((kind) => EXTENSIONS[kind].split(' ').map((extension) => [extension, kind] as const)),
)

/** In lower case, without the dot. Empty when there is none. */
export function extensionOf(filename: string): string {
  return /\.([^./]+)$/.exec(filename)?.[1]?.toLowerCase() ?? ''
}

export function fileKindOf(filename: string): FileKind {
  return KIND_OF.get(extensionOf(filename)) ?? 'other'
}
