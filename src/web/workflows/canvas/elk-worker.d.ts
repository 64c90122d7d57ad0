// Imported as a file, so the bundler copies it and gives its URL.
declare module 'elkjs/lib/elk-worker.min.js' {
  const url: string
  export default url
}
