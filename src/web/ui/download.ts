/** Saves a file. It has no type, so that a browser would never show it as a page of this origin. */
export function download(filename: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: filename }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
